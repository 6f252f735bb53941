import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createHttpsServer } from 'node:https';
import { connect } from 'node:net';
import { join as joinPath } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { toolPath } from '../../scripts/tools.ts';
import { proxyFor } from '../../src/cli/proxy.ts';
import { join } from '../../src/receive/index.ts';
import { serve } from '../send/server.ts';
import { vector } from '../support/samples.ts';
import { chunklink, refusal, scratchFolder } from './run.ts';

const message = vector('message.pgp');
const send = (origin, env) =>
  chunklink(['send', '--template', `${origin}/in?d={chunk}`, '--retries', '0'], message, [], env);
const accept = (_, response) => response.writeHead(204).end();

async function serveHttps() {
  const folder = scratchFolder();
  const [key, cert] = [joinPath(folder, 'key.pem'), joinPath(folder, 'cert.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const rest = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync(toolPath('openssl'), [...request.split(' '), ...rest], { stdio: 'ignore' });
  const requests = [];
  const server = createHttpsServer({ key: readFileSync(key), cert: readFileSync(cert) }, (each, response) => {
    requests.push({ url: each.url, port: each.socket.remotePort });
    accept(each, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { origin: `https://127.0.0.1:${port}`, port, requests, trust: { NODE_EXTRA_CA_CERTS: cert } };
}

/** A proxy that wants the login `me:p@ss`, and opens tunnels to this one port. */
async function tunnelsTo(port) {
  const { server, origin } = await serve(accept);
  const ownPorts = [];
  server.on('connect', ({ url, headers }, socket) => {
    socket.on('error', () => undefined);
    if (url !== `127.0.0.1:${port}` || headers['proxy-authorization'] !== `Basic ${btoa('me:p@ss')}`) {
      return void socket.end('HTTP/1.1 407 Who are you\r\n\r\n');
    }
    const onward = connect(port, '127.0.0.1', () => {
      ownPorts.push(onward.localPort);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    }).on('error', () => socket.destroy());
  });
  return { host: new URL(origin).host, ownPorts };
}

test('https goes through a tunnel, and the password is not printed', async () => {
  const { origin, port, requests, trust } = await serveHttps();
  const { host, ownPorts } = await tunnelsTo(port);
  const { code, stderr } = await send(origin, { ...trust, HTTPS_PROXY: `http://me:p%40ss@${host}` });
  expect([code, stderr.split('\n')[0]]).toEqual([0, `Sending through the proxy ${host}.`]);
  expect(stderr).not.toMatch(/p(%40|@)ss|Warning/);
  expect(ownPorts).toEqual(expect.arrayContaining(requests.map((request) => request.port)));
  expect(await join(requests.map(({ url }) => url))).toEqual(message);
});

test('plain http is asked of the proxy, and not of the server', async () => {
  const [server, proxy] = [await serve(accept), await serve(accept)];
  expect((await send(server.origin, { http_proxy: proxy.origin })).code).toBe(0);
  expect(server.requests).toEqual([]);
  expect(proxy.requests[0].url).toContain(`${server.origin}/in?d=CLNK1`);
  expect(await join(proxy.requests.map(({ url }) => url))).toEqual(message);
});

test('a proxy that refuses, is down or is of another kind is named, and never gone around', async () => {
  const { origin, port, requests, trust } = await serveHttps();
  const { host } = await tunnelsTo(port);
  const down = await serve(accept);
  await once(down.server.close(), 'close');
  for (const [env, reason] of [
    [{ HTTPS_PROXY: host }, /through the proxy 127\S+ \(.*407/],
    [{ HTTPS_PROXY: down.origin }, /through the proxy 127\S+ \(.*ECONNREFUSED/],
    [{ ALL_PROXY: `socks5h://${host}` }, /Nothing was sent: ALL_PROXY .* SOCKS/],
    [{ https_proxy: 'http://[' }, /Nothing was sent: https_proxy/],
  ]) {
    expect(await send(origin, { ...trust, ...env })).toSatisfy(refusal(1, reason));
  }
  expect(requests).toEqual([]);
});

test.each([
  ['hangs up', (socket) => socket.destroy(), /through the proxy/],
  ['never answers', () => undefined, /did not answer in time/],
])('a proxy that %s is asked once for each link, and the command ends', async (_, answer, reason) => {
  const { origin, trust } = await serveHttps();
  const proxy = await serve(accept);
  const tunnels = [];
  onTestFinished(() => void tunnels.map((socket) => socket.destroy()));
  proxy.server.on('connect', (_request, socket) => {
    tunnels.push(socket.on('error', () => undefined));
    answer(socket);
  });
  const args = ['send', '--template', `${origin}/{chunk}`, '--retries', '0', '--timeout', '2'];
  expect(await chunklink(args, message, [], { ...trust, HTTPS_PROXY: proxy.origin })).toSatisfy(
    refusal(1, reason),
  );
  expect(tunnels.length).toBeLessThanOrEqual(2);
});

test('going direct while a proxy is set is said', async () => {
  const [server, proxy] = [await serve(accept), await serve(accept)];
  for (const env of [{ HTTP_PROXY: proxy.origin, NO_PROXY: '127.0.0.1' }, { HTTPS_PROXY: proxy.origin }]) {
    expect(await send(server.origin, env)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('reached directly'),
    });
  }
  expect(proxy.requests).toEqual([]);
});

test.each([
  ['a', { https_proxy: 'a', HTTPS_PROXY: 'b', all_proxy: 'c' }],
  ['b', { https_proxy: '', HTTPS_PROXY: 'https://b' }],
  ['c', { HTTP_PROXY: 'a', ALL_PROXY: 'c' }],
  [undefined, { HTTP_PROXY: 'a' }],
  ...['*', 'example.org', '.example.org', '*.example.org', 'x, IN.example.org', 'example.org:443'].map(
    (list) => [undefined, { HTTPS_PROXY: 'a', NO_PROXY: list }],
  ),
  ...['ample.org', 'example.org:80', 'in.example', ',', '.'].map((list) => [
    'a',
    { HTTPS_PROXY: 'a', no_proxy: list },
  ]),
])('the proxy is %s under %j', (host, env) => {
  expect(proxyFor('https://in.example.org', env)?.host).toBe(host);
});
