import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as openpgp from 'openpgp';
import { describe, expect, test } from 'vitest';
import { openWithPassphrase, sendText, shownPassphrase, visit } from '../../../scripts/browser/flows.ts';
import { asAnchors } from '../../../scripts/browser/site.ts';
import { encrypt } from '../../../src/pgp/index.ts';
import { split } from '../../../src/send/index.ts';
import { listedLinks, newHost, newPhone, openLink } from '../phone.ts';
import {
  BROWSERS,
  cutInto,
  filler,
  joinLinks,
  makeMessage,
  newUser,
  PASSPHRASE,
  patternOf,
  textIn,
} from '../support.ts';

const MARKUP = '</script><img src=x onerror="document.title=1">';

async function visited(name) {
  const [phone, host] = await Promise.all([newPhone(name), newHost()]);
  await openLink(phone, host.address);
  await phone.waitFor(() => navigator.serviceWorker.controller?.state === 'activated');
  return { phone, host, template: `${host.address}#{chunk}` };
}

describe.each([...BROWSERS, 'webkit'])('the site in %s', (name) => {
  test('with the server stopped, it opens links under each of its names, and writes', async () => {
    const { phone, host } = await visited(name);
    host.stop();
    const files = [{ name: MARKUP, bytes: Uint8Array.of(0) }];
    const tokens = await cutInto(await encrypt({ text: MARKUP, files }, { passphrase: PASSPHRASE }), 3, {
      template: '{chunk}',
    });
    for (const [index, file] of ['', 'index.html?from=chat', 'reader.html'].entries()) {
      await openLink(phone, `${host.address}${file}#${tokens[index]}`);
    }
    expect(await openWithPassphrase(phone, PASSPHRASE)).toBe(MARKUP);
    expect(await phone.run(() => [document.title, document.images.length])).toEqual(['Chunklink reader', 0]);

    await phone.click('New message');
    await phone.fill('Message', 'offline');
    const passphrase = await shownPassphrase(phone);
    await phone.choose('Where will the links go?', 'IRC');
    await phone.click('Encrypt');
    await phone.click('One more spare');
    await phone.waitForText('Spare');
    expect(await textIn(await joinLinks((await listedLinks(phone)).slice(1)), passphrase)).toBe('offline');
  });

  test('a new version replaces the kept one, and leaves the caches of others alone', async () => {
    const { phone, host } = await visited(name);
    await phone.run(async () => void (await caches.open('someone else')));
    const change = (file, edit) =>
      writeFileSync(join(host.folder, file), edit(readFileSync(join(host.folder, file), 'utf8')));
    change('index.html', (html) => html.replace('<title>Chunklink reader', '$& 2'));
    change('sw.js', (code) => code.replace(/[0-9a-f]{16}/, 'newer'));
    await openLink(phone, host.address);
    // A browser looks for a new worker after a visit, but in its own time.
    await phone.run(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect
      .poll(() => phone.run(async () => (await caches.keys()).sort()))
      .toEqual([`chunklink ${host.address} newer`, 'someone else']);
    host.stop();
    // WebKit reuses the very first visit's answer for as long as the host allowed, so this is another name of the page.
    await openLink(phone, `${host.address}index.html`);
    expect(await phone.run(() => document.title)).toBe('Chunklink reader 2');
  });
});

describe('the site', () => {
  test('is installable, and takes shared links without a request', async () => {
    const { phone, host } = await visited('chromium');
    const session = await phone.page.createCDPSession();
    expect((await session.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);
    const { action, method, enctype, params } = JSON.parse(
      (await session.send('Page.getAppManifest')).data,
    ).share_target;

    const { links, text } = await makeMessage(2);
    for (const link of links) {
      // What the system does for a share: it submits a form of the manifest's making.
      await phone.goto('about:blank');
      await phone.page.setContent(
        `<form action="${new URL(action, host.address)}" method="${method}" enctype="${enctype}"><input name="${params.text}"></form>`,
      );
      const shared = `${MARKUP} $& ${link}`;
      await Promise.all([
        phone.page.waitForNavigation(),
        phone.page.$eval('input', (input, value) => Object.assign(input, { value }).form.submit(), shared),
      ]);
      await phone.waitForText(/1 of 2|Passphrase/);
    }
    expect(await openWithPassphrase(phone, PASSPHRASE)).toBe(text);
    expect(host.requests.join()).not.toMatch(/CLNK|POST/);
  });

  test('has a Paste button, and hands each link to the share sheet', async () => {
    const { phone, host } = await visited('chromium');
    const { links } = await makeMessage(2);
    await phone.page
      .browserContext()
      .overridePermissions(new URL(host.address).origin, ['clipboard-read', 'clipboard-sanitized-write']);
    await phone.run((text) => navigator.clipboard.writeText(text), links.join(' '));
    await phone.click('Paste');
    await phone.waitForFocus('Passphrase');
    expect(
      await phone.run(() =>
        ['autocapitalize', 'autocorrect', 'spellcheck'].map((name) =>
          document.activeElement.getAttribute(name),
        ),
      ),
    ).toEqual(['off', 'off', 'false']);

    // A desktop Linux has no share sheet, so its one function is stood in for.
    await phone.run(
      () =>
        Object.assign(navigator, { share: async (data) => Object.assign(window, { shared: data }) }) && true,
    );
    await phone.click('New message');
    await phone.fill('Message', 'hi');
    await phone.click('Encrypt');
    await phone.click('Share link 1');
    await phone.waitForText('Copied');
    expect([await phone.run(() => window.shared.text)]).toEqual(await listedLinks(phone));
  });

  test('opens what the first reader page has kept, and keeps nothing that is not encrypted', async () => {
    const { phone, host, template } = await visited('chromium');
    const { links, text } = await makeMessage(2, { template: '{chunk}' });
    await phone.run((token) => localStorage.setItem(`chunklink:${token}`, String(Date.now())), links[0]);
    await openLink(phone, `${host.address}reader.html#${links[1]}`);
    expect(await openWithPassphrase(phone, PASSPHRASE)).toBe(text);
    await phone.click('Forget all links');

    const { privateKey } = await openpgp.generateKey({ userIDs: { name: 'Careless' }, format: 'binary' });
    const literal = (
      await openpgp.createMessage({ binary: new TextEncoder().encode('in the clear') })
    ).write();
    for (const bytes of [privateKey, literal]) {
      await openLink(phone, (await split(bytes, { template }))[0]);
      await expect.poll(() => phone.run(() => localStorage.length)).toBe(0);
    }
  });

  test('keeps a draft for each message that is answered, and its links until they are taken', async () => {
    const { phone, template } = await visited('chromium');
    const follow = (link) => phone.run((address) => location.assign(address), link);
    const keyLink = async (name) => {
      const { publicKey } = await openpgp.generateKey({ userIDs: { name }, format: 'binary' });
      return (await split(publicKey, { template }))[0];
    };
    for (const name of ['First', 'Second']) {
      await follow(await keyLink(name));
      await phone.waitForText(`Write to ${name}`);
      expect(await phone.valueOf('Message')).toBe('');
      await phone.fill('Message', `for ${name}`);
    }
    for (const passphrase of ['one', 'two']) {
      await follow((await split(await encrypt({ text: 'a', files: [] }, { passphrase }), { template }))[0]);
      await openWithPassphrase(phone, passphrase);
      await phone.click('Reply');
      expect(await phone.valueOf('Message')).toBe('');
      await phone.fill('Message', `under ${passphrase}`);
    }
    await phone.click('Encrypt');
    const links = await listedLinks(phone);
    await phone.run(() => history.back());
    await phone.click('Reply');
    expect(await listedLinks(phone)).toEqual(links);

    await phone.run(() => history.go(-2));
    expect([await phone.valueOf('Message'), await phone.valueOf('Your passphrase')]).toEqual([
      'under one',
      'one',
    ]);
  });

  test('forgets a draft and its links when it is left', async () => {
    const { phone } = await visited('chromium');
    await phone.click('New message');
    await phone.fill('Message', 'MYTEXT');
    await phone.run(() => Object.assign(window, { isSamePage: true }) && true);
    await phone.goto((await newHost()).address);
    await phone.page.goBack();
    expect(await phone.run(() => window.isSamePage)).toBe(true);
    await phone.click('New message');
    expect(await phone.valueOf('Message')).toBe('');
  });
});

describe.each(BROWSERS)('%s', (browser) => {
  test('the page address is a plain setting, and the extension can take clicks on its links', async () => {
    const [user, host] = await Promise.all([newUser(browser), newHost()]);
    const { tab } = user;
    const pattern = patternOf(browser, new URL(host.address).origin);
    await tab.click('Settings');
    await tab.fill('Page address', 'http://example.org/');
    await tab.press('Enter');
    await tab.waitForText('does not work on plain http');
    await tab.paste('Page address', ` ${host.address}#CLNK1abc `);
    await tab.press('Enter');
    await tab.waitForText('New links lead to 127.0.0.1');
    await tab.click('Send');
    const text = filler(30);
    const { links, passphrase } = await sendText(tab, text);
    expect(links[0]).toContain(`${host.address}#CLNK1`);

    const origins = async () => (await user.inWorker('chrome.permissions.getAll()')).origins;
    expect(await origins()).toEqual(['https://chunklink.invalid/*']);
    await user.willAllow(pattern);
    await user.showTab();
    await tab.click('Settings');
    await tab.click('Open these links in Chunklink');
    await tab.waitForText('open in Chunklink when you click them');

    const chat = await user.open(asAnchors(links));
    const chatAddress = chat.url();
    await chat.click('a');
    expect(await openWithPassphrase(tab, passphrase)).toBe(text);
    // The browser tells the addresses of the site that was granted, which in Firefox covers the chat's port too.
    const addresses = async () => (await user.inWorker('chrome.tabs.query({})')).map(({ url }) => url);
    await expect.poll(addresses).not.toContain(links[0]);
    if (browser === 'firefox') expect(await addresses()).toContain(chatAddress);
    else expect(chat.url()).toBe(chatAddress);

    const count = (await addresses()).length;
    await user.inWorker(`chrome.tabs.create({ url: '${links[0]}' })`);
    await expect.poll(addresses).toHaveLength(count);

    await tab.click('Settings');
    await tab.click('Leave these links to the page');
    await expect.poll(origins).toEqual(['https://chunklink.invalid/*']);
    const page = await visit(user, links[0]);
    await page.waitForSelector('input[type=password]:focus');
  });
});
