import { expect, onTestFinished, test, vi } from 'vitest';
import { deliver, mayBeTooLong, split } from '../../src/send/index.ts';
import { noise } from '../support/samples.ts';
import { serve } from './server.ts';

const QUICK = { backoffMs: 1 };

test('sends a few at once, with no cookie, referrer or cache, and reports progress', async () => {
  const waiting = [];
  const { links, requests } = await serve((_, response) => {
    // Nothing is answered until three are under way, and a fourth would upset the count.
    if (waiting.push(response) === 3)
      for (const held of waiting.splice(0)) held.setHeader('set-cookie', 'a=b').end();
  });
  const onProgress = vi.fn();
  expect(await deliver(links(6), { concurrency: 3, onProgress })).toEqual({
    delivered: [0, 1, 2, 3, 4, 5],
    failed: [],
  });
  expect(onProgress).toHaveBeenLastCalledWith({ done: 6, failed: 0, total: 6 });
  for (const { method, headers } of requests) {
    expect([method, headers.cookie, headers.referer, headers['cache-control']]).toEqual([
      'GET',
      undefined,
      undefined,
      'no-cache',
    ]);
  }
});

test('retries a broken connection, 429 and 5xx', async () => {
  const { links, requests } = await serve((request, response) => {
    if (requests.length === 1) request.socket.destroy();
    else response.writeHead([429, 503, 204][requests.length - 2]).end();
  });
  expect(await deliver(links(1), QUICK)).toEqual({ delivered: [0], failed: [] });
  expect(requests).toHaveLength(4);
});

test.each([
  [500, 3],
  [429, 3],
  [408, 3],
  [404, 1],
])('gives up on %i after %i requests', async (status, count) => {
  const { links, requests } = await serve((_, response) => response.writeHead(status).end());
  expect((await deliver(links(1), { ...QUICK, retries: 2 })).failed).toEqual([
    { index: 0, reason: 'status', status },
  ]);
  expect(requests).toHaveLength(count);
});

test('a silent server is a time-out', async () => {
  const { links } = await serve(() => undefined);
  expect((await deliver(links(1), { ...QUICK, timeoutMs: 20 })).failed).toEqual([
    { index: 0, reason: 'timeout' },
  ]);
});

test.each([
  '30',
  'Thu, 01 Jan 2026 00:00:30 GMT',
  'Thursday, 01-Jan-26 00:00:30 GMT',
  'Thu Jan  1 00:00:30 2026',
  'Thu, 01 Jan 2026 00:00:30',
  'Thu, 01 Jan 2026 02:00:30 +0200',
  '2026-01-01T00:00:30',
  '2026-01-01T00:00:30Z',
])('waits for Retry-After, wherever the sender is: %s', async (value) => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  expect(new Date(0).getHours()).toBe(9);
  vi.useFakeTimers({ now: new Date('2026-01-01T00:00:00Z') });
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals().unstubAllEnvs());
  const fetch = vi.fn(async () => new Response());
  fetch.mockResolvedValueOnce(new Response(null, { status: 429, headers: { 'retry-after': value } }));
  vi.stubGlobal('fetch', fetch);
  const delivery = deliver(['https://chunklink.invalid/a']);
  await vi.advanceTimersByTimeAsync(29_999);
  expect(fetch).toHaveBeenCalledTimes(1);
  await vi.advanceTimersByTimeAsync(1);
  expect((await delivery).delivered).toEqual([0]);
});

test.each([
  ['asks for an hour', 429, { 'retry-after': '3600' }, 'status', 1],
  ['finds the links too long', 414, {}, 'too-long', 1],
  ['finds the headers too long', 431, {}, 'too-long', 1],
  ['is down', 502, {}, 'status', 12],
])('spares a server that %s', async (_, status, headers, reason, count) => {
  const { origin, requests } = await serve((_request, response) => response.writeHead(status, headers).end());
  const { failed } = await deliver(Array(50).fill(origin), { concurrency: 1, retries: 0 });
  expect(failed).toEqual(Array.from({ length: 50 }, (_link, index) => ({ index, reason, status })));
  expect(requests).toHaveLength(count);
});

test('follows a redirect within the origin, but not to another or in a circle', async () => {
  const other = await serve((_, response) => response.end());
  const { links } = await serve(({ url }, response) => {
    const location = { '/0': '/moved', '/1': other.origin, '/2': '/2' }[url];
    response.writeHead(location ? 302 : 200, location ? { location } : {}).end();
  });
  const failed = [1, 2].map((index) => ({ index, reason: 'redirect', status: 302 }));
  expect(await deliver(links(3))).toEqual({ delivered: [0], failed });
  expect(other.requests).toEqual([]);
});

test.each(
  ['link', 'qt'].flatMap((form) =>
    [
      ['the same query', true, (token) => `/in/?d=${token}`],
      ['the token in its path', true, (token) => `/moved/${token}`],
      ['the token escaped', true, (token) => `/moved?lang=en&x=${encodeURIComponent(token)}`],
      ['a login page', false, () => '/login'],
      [
        'a login page that leads back',
        false,
        (token) => `/login?next=${encodeURIComponent(`/in?d=${token}`)}`,
      ],
      ['a login page that leads back unescaped', false, (token) => `/login?next=https://h/in?d=${token}`],
      [
        'a login page that leads back with two parameters',
        false,
        (token) => `/login?next=/in?v=1&d=${token}`,
      ],
      ['a login page that leads back relatively', false, (token) => `/login?next=in%3Fd%3D${token}`],
      [
        'a login page that leads back escaped twice',
        false,
        (token) => `/login?next=%252Fin%253Fd%253D${token}`,
      ],
      ['a login page that leads back in JSON', false, (token) => `/login?state={"d":"${token}"}`],
      ['half of the token', false, (token) => `/moved?d=${token.slice(0, 100)}`],
      ['the token where no server sees it', false, (token) => `/moved#${token}`],
    ].map((row) => [form, ...row]),
  ),
)('a %s redirected to %s is delivered: %s', async (form, _, counts, target) => {
  const { origin, requests } = await serve(({ url }, response) => {
    const [, token] = url.split(/^\/in\?d=/);
    response.writeHead(token ? 302 : 200, token ? { location: target(token) } : {}).end();
  });
  const delivery = await deliver(await split(noise(300), { template: `${origin}/in?d={chunk}`, form }));
  expect(delivery.failed).toEqual(counts ? [] : [{ index: 0, reason: 'redirect', status: 302 }]);
  expect(requests).toHaveLength(counts ? 2 : 1);
});

test.each([
  [true, { 2049: 404, 4000: 404 }],
  [true, { 4000: 403, 2048: 200 }],
  [true, { 4000: 403, 3000: 'cancelled' }],
  [false, { 2048: 404 }],
  [false, { 4000: 404, 100: 404 }],
  [false, { 4000: 404, 3000: 200 }],
  [false, { 4000: 500 }],
  [false, { 4000: 'cancelled' }],
])('length is suspected: %s, for the queries and answers %j', (expected, answers) => {
  const links = Object.keys(answers).map((length) => `https://example.org/in?${'a'.repeat(Number(length))}`);
  const failed = Object.values(answers)
    .map((status, index) =>
      status === 'cancelled' ? { index, reason: status } : { index, reason: 'status', status },
    )
    .filter(({ status }) => status !== 200);
  expect(mayBeTooLong(links, { delivered: [], failed })).toBe(expected);
});

test('cancelling resolves, and accounts for every link', async () => {
  const cancel = new AbortController();
  const { links, requests } = await serve(({ url }, response) =>
    url === '/0' ? response.end() : cancel.abort(),
  );
  const failed = [1, 2].map((index) => ({ index, reason: 'cancelled' }));
  expect(await deliver(links(3), { concurrency: 1, signal: cancel.signal })).toEqual({
    delivered: [0],
    failed,
  });
  expect(requests).toHaveLength(2);
});

test('refuses what is no http URL before any request', async () => {
  const { links, requests } = await serve((_, response) => response.end());
  await expect(deliver([...links(1), 'CLNK1abc'])).rejects.toMatchObject({ code: 'not-deliverable' });
  expect(requests).toEqual([]);
});

test('takes an endless time-out, and sends even if the concurrency is no number', async () => {
  const { links } = await serve((_, response) => void setTimeout(() => response.end(), 20));
  const options = { timeoutMs: Infinity, concurrency: Number.NaN, retries: 0 };
  expect(await deliver(links(2), options)).toEqual({ delivered: [0, 1], failed: [] });
});
