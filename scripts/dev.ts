// `npm run dev`: a scratch browser whose extension follows the source.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chooseBrowser, hasDisplay } from './browser/choice.ts';
import { startLiveExtension } from './live-extension.ts';
import { ensureTools } from './tools.ts';

async function develop(): Promise<void> {
  const name = chooseBrowser();
  ensureTools([name]);
  if (!hasDisplay) console.log('There is no display, so the browser has no window.');
  // Puppeteer would leave a profile of its own behind at Ctrl+C.
  const profile = mkdtempSync(join(tmpdir(), 'chunklink-dev-'));
  process.once('exit', () => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
  await startLiveExtension('.', name, { profile, headless: !hasDisplay, offline: !hasDisplay }, console.log);
  console.log('Watching the source. Close the browser or press Ctrl+C to end.');
}

await develop().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
