import type { Command } from 'commander';
import { built } from './built.ts';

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
  Reads and writes passphrase messages without the extension. To host it, see chunklink site --help.
`);
    });
}
