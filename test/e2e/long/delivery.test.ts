import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { visit } from '../../../scripts/browser/flows.ts';
import { scan } from '../../../src/receive/index.ts';
import { BROWSERS, filler, joinLinks, newUser, patternOf, textIn } from '../support.ts';

/** `answer` gets each link's number and address, and gives the status and headers, or nothing to hang. */
async function newReceiver(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    const [block] = scan(request.url).blocks;
    if (!block) return void response.writeHead(200, { 'set-cookie': 'visited=1; Path=/' }).end('Hello');
    const reply = answer(block.number, request.url);
    requests.push({ number: block.number, url: request.url, headers: request.headers, status: reply?.[0] });
    if (reply) response.writeHead(...reply).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const accepted = () => requests.filter(({ status }) => status === 200).map(({ url }) => url);
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, accepted };
}

async function encryptFor(view, template, text, channel = 'Plain mail') {
  await view.click('Send');
  await view.paste('Message', text);
  await view.choose('Where will the links go?', channel);
  await view.click('Advanced');
  await view.click('Add an address');
  await view.paste('URL template…', template);
  await view.fill('Name to remember it by', 'Receiver');
  await view.click('Save address');
  await view.waitForText('Advanced: Receiver');
  await view.click('Encrypt');
  await view.waitForText('Copy next');
  return view.run(() => document.querySelector('.passphrase').textContent);
}

describe.each(BROWSERS)('%s', (browser) => {
  test('links go out bare, are retried, and those that failed can be sent again', async () => {
    const user = await newUser(browser);
    const elsewhere = await newReceiver(() => [200]);
    let isMended = false;
    const troubles = { 1: [[503], [429, { 'retry-after': '1' }]] };
    const receiver = await newReceiver((number, url) => {
      if (!isMended && number === 2) return [404];
      if (!isMended && number === 3) return [302, { location: elsewhere.origin + url }];
      return troubles[number]?.shift() ?? [200, { 'cache-control': 'max-age=999' }];
    });
    const pattern = patternOf(browser, receiver.origin);
    await user.willAllow(pattern);
    const popup = await user.clickIcon(await visit(user, receiver.origin));
    const text = filler(2500);
    const passphrase = await encryptFor(popup, `${receiver.origin}/in?d={chunk}`, text);
    expect(await popup.text()).not.toContain('plain http');
    expect(receiver.requests).toEqual([]);

    await popup.click('Send as GET requests');
    await popup.waitForText('Links 2 and 3 did not arrive.');
    await popup.waitForText('status 404');
    await popup.waitForText('redirects to another address');
    expect(elsewhere.requests).toEqual([]);
    expect((await user.inWorker('chrome.permissions.getAll()')).origins.sort()).toEqual([
      pattern,
      'https://chunklink.invalid/*',
    ]);

    isMended = true;
    const sentBefore = receiver.requests.length;
    await popup.click('Send just those again');
    await popup.waitForText('All 6 links arrived.');
    expect(
      receiver.requests
        .slice(sentBefore)
        .map(({ number }) => number)
        .sort(),
    ).toEqual([2, 3]);
    expect(await textIn(await joinLinks(receiver.accepted()), passphrase)).toBe(text);

    await popup.click('Send as GET requests');
    await expect.poll(() => receiver.accepted().length).toBe(12);
    expect(receiver.requests.filter(({ headers }) => headers.cookie || headers.referer)).toEqual([]);

    await popup.waitForText('All 6 links arrived.');
    await popup.click('One more spare');
    await popup.waitForText('has not been sent yet');
    await popup.click('Send just those again');
    await popup.waitForText('All 7 links arrived.');
    expect(receiver.requests.at(-1).number).toBe(7);
  });

  test.each([
    [414, 500],
    [404, 2048],
    [403, 2048],
  ])('on %i for more than %i characters it offers shorter links', async (status, limit) => {
    const user = await newUser(browser);
    const receiver = await newReceiver((_number, url) => [url.length > limit ? status : 200]);
    await user.willAllow(patternOf(browser, receiver.origin));
    await user.showTab();
    await encryptFor(
      user.tab,
      `${receiver.origin}/?{chunk}`,
      filler(3 * limit),
      limit > 900 ? 'GET request' : undefined,
    );
    await user.tab.click('Send as GET requests');
    await user.tab.click('Make shorter links');
    await user.tab.click('Send as GET requests');
    await user.tab.waitForText(/All \d+ links arrived/);
    expect((await joinLinks(receiver.accepted())).length).toBeGreaterThan(1500);
  });

  test('sending goes on with the popup closed, and can be cancelled', async () => {
    const user = await newUser(browser);
    const receiver = await newReceiver((number) => (number === 2 ? undefined : [200]));
    await user.willAllow(patternOf(browser, receiver.origin));
    const page = await user.open();
    let popup = await user.clickIcon(page);
    await encryptFor(popup, `${receiver.origin}/{chunk}`, filler(1500));
    await popup.click('Send as GET requests');
    await popup.waitForText('Sending to 127.0.0.1');
    await popup.close();
    popup = await user.clickIcon(page);
    await popup.waitFor(() => document.querySelector('progress')?.value > 0.6);
    await popup.click('Cancel');
    await popup.waitForText('Link 2 did not arrive.');
  });

  test('it is not offered when the chunk stays in the browser', async () => {
    const { tab } = await newUser(browser);
    await encryptFor(tab, 'https://example.org/reader.html#{chunk}', 'Hi');
    expect(await tab.waitForText('https://example.org/reader.html#CLNK1')).not.toContain('GET requests');
  });
});
