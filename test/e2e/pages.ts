// Local pages that treat links the way that real sites do.

const inPieces = (text, size) => text.match(new RegExp(`.{1,${size}}`, 'g'));

/** Only the rows in view exist. Rows are reused, and their text is overwritten in place. */
export function virtualChat(messages) {
  return `<div id="log" style="height: 200px; overflow-y: scroll"><div id="rows" style="position: relative"></div></div>
  <script>
    const messages = ${JSON.stringify(messages)};
    const pool = Array.from({ length: 5 }, () => rows.appendChild(document.createElement('div')));
    for (const row of pool) row.innerHTML = '<b>Someone</b> <span> </span>';
    function draw() {
      rows.style.height = messages.length * 50 + 'px';
      const first = Math.floor(log.scrollTop / 50);
      pool.forEach((row, index) => {
        row.style.cssText = 'position: absolute; height: 50px; overflow: hidden; top: ' + (first + index) * 50 + 'px';
        row.lastChild.firstChild.data = messages[first + index] ?? '';
      });
    }
    log.onscroll = draw;
    draw();
    window.receive = (message) => { messages.push(message); draw(); log.scrollTop = log.scrollHeight; };
  </script>`;
}

/** A mail as webmail shows it: wrapped a line a div, and partly in a collapsed quote. */
export function mailBody([first, ...rest]) {
  const wrapped = (link) =>
    inPieces(link, 40)
      .map((line) => `<div>${line}</div>`)
      .join('');
  return `<div>Hello, here it is:</div>${wrapped(first)}<blockquote hidden>${rest.map(wrapped).join('<div><br></div>')}</blockquote>`;
}

export function webmail(frame) {
  return `<nav>Inbox, Sent, Spam</nav><iframe ${frame} width="600" height="300"></iframe>`;
}

/** One link of each kind that a forum makes. */
export function forum([shortened, redirected, broken, highlighted, expanded]) {
  return `<article><a href="${shortened}">${shortened.slice(0, 80)}…</a></article>
    <article><a href="/out?id=7">${redirected}</a></article>
    <article>${inPieces(broken, 9).join('<wbr>')}</article>
    <article>${inPieces(highlighted, 3)
      .map((piece) => `<span>${piece}</span>`)
      .join('')}</article>
    <article><a href="/t/8" data-expanded-url="${expanded}">chunklink.invalid/#CLN…</a></article>`;
}

export function components([deep, closed, field, editor, input]) {
  return `<div id="outer"></div><x-closed id="sealed"></x-closed><textarea id="area"></textarea><input id="line">
    <div contenteditable>${editor}</div>
    <script>
      let host = outer;
      for (let depth = 0; depth < 30; depth++) host = host.attachShadow({ mode: 'open' }).appendChild(document.createElement('div'));
      window.deepest = host;
      host.textContent = '${deep}';
      sealed.attachShadow({ mode: 'closed' }).innerHTML = '<p>${closed}</p>';
      area.value = '${field}';
      line.value = '${input}';
    </script>`;
}
