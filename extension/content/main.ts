import type { ContentRequests, Envelope } from '../shared/index.ts';
import { runtime } from './browser.ts';
import { copyLink, insertLink, readSelection } from './cursor.ts';
import { type Watcher, watchPage } from './watch.ts';

type Handlers = {
  [Type in keyof ContentRequests]: (
    payload: ContentRequests[Type]['payload'],
  ) => Promise<ContentRequests[Type]['reply']>;
};

/** Smaller frames are buttons and trackers, not worth asking the user about. */
const MIN_FRAME_PIXELS = 60;

/** The script is injected again at each click. Its globals are its own, out of the page's sight. */
const scope = globalThis as { chunklinkWatcher?: Watcher };

function originsOf(frames: HTMLIFrameElement[]): string[] {
  return frames
    .filter(({ clientWidth, clientHeight }) => Math.min(clientWidth, clientHeight) >= MIN_FRAME_PIXELS)
    .sort((a, b) => b.clientWidth * b.clientHeight - a.clientWidth * a.clientHeight)
    .flatMap(({ src }) => URL.parse(src)?.origin ?? []);
}

function answerWorker(watcher: Watcher): void {
  const handlers: Handlers = {
    collect: async () => ({
      origin: location.origin,
      frameOrigins: originsOf((await watcher.collect()).frames),
    }),
    async stop({ host }) {
      if (host === undefined || host === (URL.parse(origin)?.hostname ?? location.hostname)) watcher.stop();
    },
    readSelection: async () => readSelection(),
    insert: async ({ link }) => insertLink(link),
    copy: ({ link }) => copyLink(link),
  };
  const listener = (message: unknown, _sender: unknown, respond: (reply: unknown) => void): true => {
    const { type, payload } = message as Envelope<keyof Handlers, never>;
    void handlers[type](payload).then(respond, () => respond(undefined));
    return true;
  };
  runtime.onMessage.addListener(listener);
  watcher.signal.addEventListener('abort', () => runtime.onMessage.removeListener(listener));
}

if (!scope.chunklinkWatcher || scope.chunklinkWatcher.signal.aborted) {
  scope.chunklinkWatcher = watchPage();
  answerWorker(scope.chunklinkWatcher);
}
