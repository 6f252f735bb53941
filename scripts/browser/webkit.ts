// Real WebKit, as on an iPhone, driven by plain WebDriver calls. It has no headless mode, so it gets a display of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { toolPath } from '../tools.ts';
import { createView, until, type View } from './view.ts';
import { inputBy } from './webdriver.ts';

export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** `home` takes all that the browser writes. Closing the view ends the browser. */
export async function startWebKit(home: string): Promise<View & { goto(address: string): Promise<void> }> {
  const display = spawn(toolPath('xvfb'), ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(display.stdout, 'data');
  const port = await freePort();
  const driver = spawn(toolPath('webkit'), [`--port=${port}`], {
    env: {
      PATH: process.env.PATH,
      HOME: home,
      DISPLAY: `:${String(number).trim()}`,
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    },
    stdio: 'ignore',
    detached: true,
  });

  async function call<Value>(path: string, body?: object): Promise<Value> {
    const request = body && { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${value.error}: ${value.message}`);
    return value;
  }
  async function close(): Promise<void> {
    // The whole group, which has the browser and its helpers in it.
    if (driver.pid && driver.exitCode === null) process.kill(-driver.pid, 'SIGKILL');
    display.kill();
    await once(display, 'exit');
  }

  try {
    await until(() => call('/status').catch(() => undefined));
    const { sessionId } = await call<{ sessionId: string }>('/session', { capabilities: {} });
    const inSession = <Value>(path: string, body?: object): Promise<Value> =>
      call(`/session/${sessionId}${path}`, body);
    const act = (type: string, actions: object[]): Promise<void> =>
      inSession('/actions', { actions: [{ type, id: type, actions }] });
    const view = createView({
      async evaluate(expression) {
        const script = `return (async () => JSON.stringify(await (${expression})))()`;
        const json = await inSession<string | null>('/execute/sync', { script, args: [] });
        return json === null ? undefined : JSON.parse(json);
      },
      ...inputBy(act),
      async chooseFiles(paths) {
        const found = await inSession<object>('/element', {
          using: 'css selector',
          value: 'input[type=file]',
        });
        await inSession(`/element/${Object.values(found)[0]}/value`, { text: paths.join('\n') });
      },
      screenshot: async () => Buffer.from(await inSession<string>('/screenshot'), 'base64'),
      close,
    });
    return { ...view, goto: (url) => inSession('/url', { url }) };
  } catch (error) {
    await close();
    throw error;
  }
}
