// The usual proxy variables, read as curl reads them. Node's own `fetch` passes them over.
import { unescape as unescapeQuery } from 'node:querystring';
import { cliError, reasonOf } from './errors.ts';

type Environment = Record<string, string | undefined>;

/** The first of these variables that is set. Lower case goes before upper. */
function lookUp(env: Environment, ...names: string[]): { name: string; value: string } | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => ({ name, value: env[name]?.trim() ?? '' }))
    .find(({ value }) => value);
}

/** `NO_PROXY` lists hosts, each with its subdomains and perhaps a port, or is `*`. */
function isExempt({ hostname, port, protocol }: URL, env: Environment): boolean {
  const host = hostname.replace(/^\[|\]$/g, '');
  const names = [host, hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  const entries = (lookUp(env, 'no_proxy')?.value ?? '').toLowerCase().split(/[\s,]+/);
  return entries
    .map((entry) => entry.replace(/^\*?\./, ''))
    .some((entry) => entry === '*' || (entry && names.some((name) => `.${name}`.endsWith(`.${entry}`))));
}

/** The proxy for requests to this origin. One that cannot be used is refused, and never gone around. */
export function proxyFor(origin: string, env: Environment): URL | undefined {
  const target = new URL(origin);
  const setting = lookUp(env, `${target.protocol.slice(0, -1)}_proxy`, 'all_proxy');
  if (!setting || isExempt(target, env)) return undefined;
  const address = setting.value.includes('://') ? setting.value : `http://${setting.value}`;
  // The value is not quoted, since it may hold a password.
  if (!/^https?:/i.test(address) || !URL.canParse(address))
    throw cliError('bad-proxy', { name: setting.name });
  return new URL(address);
}

export function hasProxySetting(env: Environment): boolean {
  return lookUp(env, 'https_proxy', 'http_proxy', 'all_proxy') !== undefined;
}

function innermostCause(error: unknown): unknown {
  return error instanceof Error && error.cause ? innermostCause(error.cause) : error;
}

export interface Route {
  /** Why the last request failed. */
  trouble(): string;
  /** Ends the connections that a silent proxy would hold open for ever. */
  close(): Promise<void>;
}

/** Sends every later `fetch` of this process through the proxy. */
export async function routeThrough(proxy: URL): Promise<Route> {
  const { fetch: fetchWith, Pool, ProxyAgent } = await import('undici');
  /** When a proxy hangs up on a tunnel, Undici asks again at once and without end, unless the error is not its own. */
  function clientFactory(origin: URL, options: object): InstanceType<typeof Pool> {
    const pool = new Pool(origin, options);
    const connect = pool.connect.bind(pool);
    const connectOnce = (tunnel: Parameters<typeof connect>[0]): Promise<unknown> =>
      connect(tunnel).catch((cause: unknown) => Promise.reject(new Error('No tunnel', { cause })));
    return Object.assign(pool, { connect: connectOnce });
  }
  const { username, password } = proxy;
  const login = Buffer.from(`${unescapeQuery(username)}:${unescapeQuery(password)}`).toString('base64');
  // Plain http is asked for without a tunnel, because many proxies open one only to port 443.
  const dispatcher = new ProxyAgent({
    uri: proxy.origin,
    proxyTunnel: false,
    clientFactory,
    ...((username || password) && { token: `Basic ${login}` }),
  });
  let trouble = '';
  const viaProxy = (url: URL, init: object): Promise<unknown> =>
    fetchWith(url, { ...init, dispatcher }).catch((error: unknown) => {
      trouble = reasonOf(innermostCause(error));
      throw error;
    });
  // Undici's own `fetch`: Node's may ignore a dispatcher of another version, and would then go direct.
  globalThis.fetch = viaProxy as typeof fetch;
  return { trouble: () => trouble, close: () => dispatcher.destroy() };
}
