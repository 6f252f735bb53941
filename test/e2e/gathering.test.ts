import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openWithPassphrase } from '../../scripts/browser/flows.ts';
import { asAnchors } from '../../scripts/browser/site.ts';
import { components, forum, mailBody, virtualChat, webmail } from './pages.ts';
import { BROWSERS, makeMessage, newSite, newUser, PASSPHRASE, patternOf } from './support.ts';

describe.each(BROWSERS)('%s', (browser) => {
  test('a forum that shortens, replaces and splits links', async () => {
    const user = await newUser(browser);
    const { links, text } = await makeMessage(5);
    const popup = await user.popupOver(forum(links));
    await popup.waitForText(new URL(user.site.origin).host);
    expect(await popup.text()).toMatch(/Today, \d/);
    expect(await openWithPassphrase(popup, PASSPHRASE)).toBe(text);
  });

  test('shadow roots, open and closed, text fields and an editor', async () => {
    const user = await newUser(browser);
    const { links, text } = await makeMessage(5);
    expect(await openWithPassphrase(await user.popupOver(components(links)), PASSPHRASE)).toBe(text);
  });

  test('a form whose fields are named after DOM properties does not trap the reader', async () => {
    const user = await newUser(browser);
    const { links, text } = await makeMessage(2);
    const names = [
      'lastChild',
      'firstChild',
      'previousSibling',
      'nextSibling',
      'parentNode',
      'localName',
      'nodeType',
      'shadowRoot',
      'matches',
    ];
    const form = `<form>${names.map((name) => `<input name="${name}">`).join('')}${links[0]}</form>`;
    expect(await openWithPassphrase(await user.popupOver(`<p>${links[1]}</p>${form}`), PASSPHRASE)).toBe(
      text,
    );
  });

  test('frames that never load do not hold up the page', async () => {
    const user = await newUser(browser);
    const { links, text } = await makeMessage(2);
    const silent = createServer(() => undefined);
    await once(silent.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => silent.close().closeAllConnections());
    const page = await user.open(asAnchors(links));
    const lazy = `<div style="height: 50000px"></div><iframe loading="lazy" src="${user.site.add('Far below')}"></iframe>`;
    await page.evaluate(
      (html) => document.body.insertAdjacentHTML('beforeend', html),
      `<iframe src="http://127.0.0.1:${silent.address().port}/"></iframe>${lazy}`,
    );
    expect(await openWithPassphrase(await user.clickIcon(page), PASSPHRASE)).toBe(text);
  });

  test('webmail with the message in a frame of its own site', async () => {
    const user = await newUser(browser);
    const { links, text } = await makeMessage(6);
    const frames =
      webmail(`src="${user.site.add(mailBody(links.slice(0, 3)))}"`) +
      webmail(`srcdoc="${mailBody(links.slice(3))}"`);
    const popup = await user.popupOver(frames);
    expect(await openWithPassphrase(popup, PASSPHRASE)).toBe(text);
  });

  test('webmail with the message in a frame out of reach: it says so, and asks for that site', async () => {
    const user = await newUser(browser);
    const mail = await newSite('localhost');
    const { links, text } = await makeMessage(3);
    await user.willAllow(patternOf(browser, mail.origin));
    const popup = await user.popupOver(webmail(`src="${mail.add(mailBody(links))}"`));
    await popup.waitForText('Part of this page could not be read');
    await popup.click('Show');
    await popup.waitForText(`Part of this page comes from ${new URL(mail.origin).host}`);
    expect(await user.inbox()).toEqual([]);
    await popup.click('Allow localhost…');
    expect(await openWithPassphrase(popup, PASSPHRASE)).toBe(text);
    expect(await user.tab.ask('listWatched', {})).toEqual([]);
  });

  test('a virtualised chat: one click, one scroll through, and the badge follows', async () => {
    const user = await newUser(browser);
    const { links, text } = await makeMessage(5);
    const messages = Array.from({ length: 200 }, (_, index) => `Small talk, number ${index}.`);
    for (const [index, link] of links.slice(0, 4).entries()) messages[1 + index * 55] = link;
    const chat = await user.open(virtualChat(messages));
    const popup = await user.clickIcon(chat);
    await popup.waitForText('1 of 5');
    await popup.close();
    expect(await user.badge()).toBe('1/5');

    await chat.evaluate(async () => {
      // A screenful a frame: each row is gone again long before the page is idle.
      for (let top = 0; top <= log.scrollHeight; top += 200) {
        log.scrollTop = top;
        await new Promise(requestAnimationFrame);
      }
    });
    await expect.poll(user.badge).toBe('4/5');
    await chat.evaluate((link) => window.receive(link), links[4]);
    await expect.poll(user.badge).toBe('✓');
    expect(await openWithPassphrase(await user.clickIcon(chat), PASSPHRASE)).toBe(text);
    await expect.poll(user.badge).toBe('');
  });

  test('after the click it sees each kind of change, alters nothing, and stops when the page is left', async () => {
    const user = await newUser(browser);
    const { links } = await makeMessage(9);
    const page = await user.open(
      `${components(['', '', '', '', ''])}<a id="anchor">link</a><x-late></x-late><div id="lines"></div>`,
    );
    await page.evaluate(() => {
      window.changes = 0;
      new MutationObserver((records) => (window.changes += records.length)).observe(document, {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
    });
    const popup = await user.clickIcon(page);
    await popup.click('Inbox');
    await popup.waitForText('No links on this page yet');
    await popup.close();
    expect(await page.evaluate(() => window.changes)).toBe(0);

    const changes = [
      (link) =>
        document.body.appendChild(Object.assign(document.createElement('p'), { textContent: link })).remove(),
      (link) => window.anchor.setAttribute('href', link),
      (link) => window.deepest.append(link),
      (link) => Object.assign(window.area, { value: link }).dispatchEvent(new Event('input')),
      (link) =>
        customElements.define(
          'x-late',
          class extends HTMLElement {
            connectedCallback() {
              this.attachShadow({ mode: 'open' }).textContent = link;
            }
          },
        ),
      (link) => document.body.insertAdjacentHTML('beforeend', `<iframe srcdoc="${link}"></iframe>`),
    ];
    for (const [index, change] of changes.entries()) {
      await page.evaluate(change, links[index]);
      await expect.poll(user.badge, { message: String(change) }).toBe(`${index + 1}/9`);
    }
    const addLine = (line) =>
      void window.lines.appendChild(Object.assign(document.createElement('div'), { textContent: line }));
    await page.evaluate(addLine, links[6].slice(0, 90));
    await expect.poll(async () => (await user.inbox())[0].damaged.length).toBe(1);
    await page.evaluate(addLine, links[6].slice(90));
    await expect.poll(user.badge).toBe('7/9');

    await page.goto(user.site.add(asAnchors(links)));
    await expect.poll(user.badge).toBe('');
    expect(await user.hasContentScript()).toBe(false);
  });
});
