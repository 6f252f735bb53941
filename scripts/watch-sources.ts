import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';

const FOLDERS = ['extension', 'public', 'src'];
const FILES = ['manifest.json', 'package.json', 'vite.config.ts'];
/** Saving one file raises several events, and a checkout many. */
const PAUSE_MS = 100;

const isEditorFile = (name: string): boolean => /^[.#]|~$/.test(name);

function foldersIn(top: string): string[] {
  const entries = readdirSync(top, { recursive: true, withFileTypes: true });
  return [
    top,
    ...entries.filter((entry) => entry.isDirectory()).map(({ parentPath, name }) => join(parentPath, name)),
  ];
}

/** Calls `onChange` after each burst of changes to what the extension is built from. Returns the function that stops it. */
export function watchSources(root: string, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function stop(): void {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  }

  function noteChange(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      // The change may have been a new folder.
      start();
      onChange();
    }, PAUSE_MS);
  }

  // Folder by folder: on Linux a recursive watch follows each file itself, and loses one that an editor replaces.
  function start(): void {
    stop();
    watchers = [watch(root, (_, name) => FILES.includes(name ?? '') && noteChange())];
    try {
      for (const folder of FOLDERS.flatMap((top) => foldersIn(join(root, top))))
        watchers.push(watch(folder, (_, name) => isEditorFile(name ?? '') || noteChange()));
    } catch (error) {
      // A folder went while they were being listed.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
      noteChange();
    }
  }

  start();
  return stop;
}
