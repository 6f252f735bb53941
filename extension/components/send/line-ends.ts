// A text field turns every line end into LF, but a message must arrive byte for byte as it was
// pasted. So the draft keeps the exact text, and each edit of the field is replayed on it.

export function asShown(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** The place in the exact text that matches a place in the shown one. */
function exactOffset(exact: string, shownOffset: number): number {
  let offset = 0;
  for (let shown = 0; shown < shownOffset; shown++) offset += exact.startsWith('\r\n', offset) ? 2 : 1;
  return offset;
}

/** The exact text after the field has come to show `shown`, with the cursor at the end of the edit. */
export function replayEdit(exact: string, shown: string, cursor: number, pasted = ''): string {
  if (!exact.includes('\r') && !pasted.includes('\r')) return shown;
  const before = asShown(exact);
  const insertion = asShown(pasted);
  const isPaste = insertion !== '' && shown.endsWith(insertion, cursor);

  let tail = 0;
  const maxTail = Math.min(before.length, shown.length - cursor);
  while (tail < maxTail && before.at(-1 - tail) === shown.at(-1 - tail)) tail++;
  let head = 0;
  const maxHead = Math.min(before.length - tail, isPaste ? cursor - insertion.length : shown.length - tail);
  while (head < maxHead && before[head] === shown[head]) head++;

  const middle = shown.slice(head, shown.length - tail);
  const result =
    exact.slice(0, exactOffset(exact, head)) +
    (middle === insertion ? pasted : middle) +
    exact.slice(exactOffset(exact, before.length - tail));
  // A lone CR that has come to stand before an LF would swallow a line.
  return asShown(result) === shown ? result : shown;
}
