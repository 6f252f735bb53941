// `npm start`: a scratch browser on a demo page, or with no display one round trip through the popup.

import { encrypt } from '../src/pgp/index.ts';
import { split } from '../src/send/index.ts';
import { chooseBrowser, hasDisplay } from './browser/choice.ts';
import type { Extension } from './browser/extension.ts';
import { openWithPassphrase, sendText, startExtension, visit } from './browser/flows.ts';
import { asAnchors, type Site, startSite } from './browser/site.ts';
import { until } from './browser/view.ts';
import { ensureTools } from './tools.ts';

const DEMO_PASSPHRASE = 'open sesame';

/** Random numbers do not compress, so this takes several links. */
function sampleText(): string {
  const numbers = Array.from(crypto.getRandomValues(new Uint32Array(150)), (number) => number.toString(36));
  return `Hello from Chunklink! Grüße, 你好, 🙂. Enough filler for several links: ${numbers.join(' ')}`;
}

async function showDemo(extension: Extension, site: Site): Promise<void> {
  const message = await encrypt({ text: sampleText(), files: [] }, { passphrase: DEMO_PASSPHRASE });
  const links = await split(message, { maxLength: 400 });
  await visit(
    extension,
    site.add(`<main style="font: 16px/1.5 system-ui; max-width: 40em; margin: 3em auto; overflow-wrap: anywhere">
      <h1>This page holds a message</h1>
      <p>Click the Chunklink icon (behind the puzzle piece in the toolbar), type the passphrase
      <strong>${DEMO_PASSPHRASE}</strong> and press Enter. The order of the links does not matter.</p>
      <small>${asAnchors(links.reverse())}</small></main>`),
  );
  console.log(`The demo's passphrase is "${DEMO_PASSPHRASE}". Close the browser to end.`);
  await new Promise((resolve) => extension.browser.once('disconnected', resolve));
}

async function roundTrip(extension: Extension, site: Site): Promise<void> {
  const text = sampleText();
  const sending = await extension.clickIcon(await visit(extension, site.add('<p>A chat</p>')));
  const { links, passphrase } = await sendText(sending, text, 'IRC');
  await sending.close();
  console.log(`${links.join('\n')}\npassphrase: ${passphrase}`);

  const reading = await extension.clickIcon(await visit(extension, site.add(asAnchors(links.toReversed()))));
  const decrypted = await openWithPassphrase(reading, passphrase);
  console.log(`decrypted: ${decrypted}`);
  if (decrypted !== text) throw new Error('The text that came back is not the text that was sent.');
}

async function start(): Promise<void> {
  const name = chooseBrowser();
  ensureTools([name]);
  const extension = await startExtension(name, { headless: !hasDisplay, offline: !hasDisplay });
  const site = await startSite();
  try {
    // The welcome page opens by itself, and would otherwise cover ours.
    await until(async () => (await extension.tabs()).length > 0);
    await (hasDisplay ? showDemo : roundTrip)(extension, site);
  } finally {
    site.close();
    if (extension.browser.connected) await extension.browser.close();
  }
}

await start().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
