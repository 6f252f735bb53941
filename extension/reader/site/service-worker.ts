// The site's service worker. It keeps the page for offline use, and takes what other apps share.

/** The build puts a hash of the site here, so that each release is a new worker with a cache of its own. */
const VERSION = 'SITE_VERSION';

interface WorkerEvent {
  request: Request;
  respondWith(response: Promise<Response>): void;
  waitUntil(work: Promise<unknown>): void;
}

/** TypeScript's own types for a worker cannot be loaded beside those of the DOM. */
const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'activate' | 'fetch', listener: (event: WorkerEvent) => void): void;
};
const { scope } = worker.registration;
/** Other sites, and other copies of this one, may share the origin. */
const CACHE_PREFIX = `chunklink ${scope} `;
const CACHE = CACHE_PREFIX + VERSION;
const PAGE = 'index.html';
const PAGE_NAMES = ['', PAGE, 'reader.html'];
const OTHER_FILES = ['manifest.webmanifest', 'chunklink-192.png', 'chunklink-512.png'];

async function refresh(name: string): Promise<void> {
  const response = await fetch(scope + name, { cache: 'no-cache' });
  const body = await response.blob();
  // A host may answer with its login page, or with an error, and neither may take the page's place.
  const isOurs = response.ok && (name !== PAGE || (await body.text()).includes('<title>Chunklink reader'));
  if (!isOurs) throw new Error(`The host did not give ${name}`);
  // A new response, since one that was redirected cannot answer a navigation.
  await (await caches.open(CACHE)).put(scope + name, new Response(body));
}

async function kept(name: string): Promise<Response> {
  return (await caches.match(scope + name, { cacheName: CACHE })) ?? fetch(scope + name);
}

/** The page with the shared text in it. That is neither stored nor sent. */
async function pageWithShared(request: Request): Promise<Response> {
  const parts = [...(await request.formData()).values()];
  const texts = await Promise.all(parts.map((part) => (typeof part === 'string' ? part : part.text())));
  const json = JSON.stringify(texts.join('|')).replaceAll('<', '\\u003c');
  const element = `<script type="application/json" id="shared">${json}</script>`;
  const page = (await (await kept(PAGE)).text()).replace('</head>', () => `${element}</head>`);
  return new Response(page, { headers: { 'content-type': 'text/html; charset=utf-8' } });
}

async function dropOlderCaches(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

// The page is one file, so a tab that is open needs nothing more of its own version.
worker.addEventListener('install', (event) => {
  event.waitUntil(Promise.all([PAGE, ...OTHER_FILES].map(refresh)).then(() => worker.skipWaiting()));
});

worker.addEventListener('activate', (event) => {
  event.waitUntil(dropOlderCaches().then(() => worker.clients.claim()));
});

worker.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/s, '');
  const name = address.startsWith(scope) ? address.slice(scope.length) : '/';
  if (OTHER_FILES.includes(name)) event.respondWith(kept(name));
  if (!PAGE_NAMES.includes(name)) return;
  if (request.method === 'POST') return event.respondWith(pageWithShared(request));
  event.respondWith(kept(PAGE));
  // For the next visit. Offline this fails, and the kept page stays.
  event.waitUntil(refresh(PAGE).catch(() => undefined));
});

export {};
