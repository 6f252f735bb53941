import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';

// This file runs as dist/lib/cli/extension.js.
const built = (name: string): string => fileURLToPath(new URL(`../../${name}`, import.meta.url));

export function addExtension(program: Command): void {
  program
    .command('extension')
    .description('Show where the browser extension is, and how to load it.')
    .action(() => {
      process.stdout.write(`Chromium: ${built('chrome')}
  Open chrome://extensions, turn on Developer mode, choose "Load unpacked" and pick that folder.

Firefox: ${built('firefox')}
  Open about:debugging#/runtime/this-firefox, choose "Load Temporary Add-on" and pick manifest.json there.

Reader page: ${built('reader.html')}
  Opens passphrase messages without the extension, from disk or from any static host.
`);
    });
}
