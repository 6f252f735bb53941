// Keeps the extension in a running browser in step with its source. What it has stored on disk stays.
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { createQueue } from '../src/common/index.ts';
import { installInChromium } from './browser/chromium.ts';
import type { Extension } from './browser/extension.ts';
import { installInFirefox } from './browser/firefox.ts';
import { startExtension } from './browser/flows.ts';
import type { BrowserName, LaunchOptions } from './browser/launch.ts';
import { watchSources } from './watch-sources.ts';

/** In a process of its own, which reads the manifest and the configuration anew. */
async function build(root: string): Promise<void> {
  const command = ['node_modules/jiti/lib/jiti-cli.mjs', 'scripts/build.ts', '--extension-only'];
  await promisify(execFile)(process.execPath, command, { cwd: root });
}

/** Builds the checkout at `root` and follows it until the browser closes. Gives a function for the extension as it now is. */
export async function startLiveExtension(
  root: string,
  name: BrowserName,
  options: LaunchOptions,
  report: (line: string) => void,
): Promise<() => Extension> {
  const folder = resolve(root, 'dist', name === 'chromium' ? 'chrome' : 'firefox');
  const install = name === 'chromium' ? installInChromium : installInFirefox;
  await build(root);
  let extension = await startExtension(name, { ...options, folder });
  const { browser } = extension;

  const inTurn = createQueue();
  let changes = 0;

  async function reload(): Promise<void> {
    await build(root);
    const hadTab = (await extension.tabs()).length > 0;
    extension = await install(browser, { folder });
    // The browser closes the pages of the old version.
    if (hadTab) await extension.inWorker(`chrome.tabs.create({ url: '/app.html' })`);
    report('Reloaded.');
  }

  const stop = watchSources(root, () => {
    const change = ++changes;
    // Of the changes that come during a build, the last one's build serves all.
    inTurn(async () => change === changes && reload()).catch((error: unknown) => {
      if (browser.connected) report(`Not reloaded. ${error instanceof Error ? error.message : error}`);
    });
  });
  browser.once('disconnected', stop);
  return () => extension;
}
