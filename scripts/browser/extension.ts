import { resolve } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import { driveChromium } from './chromium.ts';
import { driveFirefox } from './firefox.ts';
import { type BrowserName, type LaunchOptions, launch } from './launch.ts';
import type { View } from './view.ts';

/** A real browser with the built extension in it. */
export interface Extension {
  browser: Browser;
  /** Clicks the toolbar icon over a page, and gives the real popup. */
  clickIcon(page: Page): Promise<View>;
  /** The popup that the extension has opened by itself. */
  popup(): Promise<View>;
  /** The extension's full tabs that are open now. */
  tabs(): Promise<View[]>;
  /** Evaluates an expression in the background worker. */
  inWorker(expression: string): Promise<unknown>;
  stopWorker(): Promise<void>;
  /** Answers the next permission prompt for these sites with Allow. */
  willAllow(pattern: string): Promise<void>;
  /** Takes a site's access away from outside the extension, as the browser's own settings do. */
  withdraw(pattern: string): Promise<void>;
  setDarkMode(view: View, isDark: boolean): Promise<void>;
}

export async function startExtension(name: BrowserName, options: LaunchOptions = {}): Promise<Extension> {
  const browser = await launch(name, options);
  const folder = resolve(import.meta.dirname, '../../dist', name === 'chromium' ? 'chrome' : 'firefox');
  try {
    const id = await browser.installExtension(folder);
    return name === 'chromium' ? await driveChromium(browser, id) : await driveFirefox(browser);
  } catch (error) {
    await browser.close();
    throw error;
  }
}
