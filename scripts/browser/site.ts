import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** A web site on loopback whose pages are added as they are needed. */
export interface Site {
  origin: string;
  /** Serves a page with this body, and returns its address. */
  add(body: string): string;
  close(): void;
}

export async function startSite(host: '127.0.0.1' | 'localhost' = '127.0.0.1'): Promise<Site> {
  const pages = new Map<string, string>();
  const server = createServer((request, response) => {
    const page = pages.get(request.url ?? '');
    response.writeHead(page ? 200 : 404, { 'content-type': 'text/html; charset=utf-8' }).end(page);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://${host}:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    add(body) {
      const path = `/${pages.size + 1}`;
      pages.set(path, `<!doctype html><html lang="en"><title>Local page</title><body>${body}`);
      return origin + path;
    },
    close: () => server.close().closeAllConnections(),
  };
}

export function asAnchors(links: readonly string[]): string {
  return links.map((link) => `<p><a href="${link}">${link}</a></p>`).join('\n');
}
