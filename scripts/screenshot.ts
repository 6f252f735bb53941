// Makes the README's picture from the built extension: `npx jiti scripts/screenshot.ts`.
import { copyAllLinks, startExtension, visit } from './browser/flows.ts';
import { asAnchors, startSite } from './browser/site.ts';
import { until, type View } from './browser/view.ts';

const TEXT = `The flat is yours from Friday. The key is in the box by the back door, code 4711.

Wi-Fi: "garden", password tulip-radish-92. The heating takes a while; the switch is behind the coats. Bins go out on Tuesday evening.`;

const site = await startSite();
const extension = await startExtension('chromium');
const pictures: string[] = [];

async function photograph(view: View): Promise<void> {
  await view.run(() => (document.activeElement as HTMLElement).blur());
  pictures.push(Buffer.from(await view.screenshot()).toString('base64'));
}

try {
  await until(async () => (await extension.tabs()).length > 0);
  let popup = await extension.clickIcon(await visit(extension, site.add('<p>A chat</p>')));
  await popup.paste('Message', TEXT);
  await popup.choose('Where will the links go?', 'Custom');
  await popup.fill('Characters a link', '150');
  await popup.waitForText('1 spare');
  await popup.run(() => document.querySelector('textarea')?.scrollTo(0, 0));
  await photograph(popup);

  await popup.click('Encrypt');
  await popup.click('Copy next');
  await popup.waitForText('Link 1 copied');
  await photograph(popup);
  const links = await copyAllLinks(popup);
  await popup.close();

  popup = await extension.clickIcon(await visit(extension, site.add(asAnchors(links.toSpliced(2, 1)))));
  await popup.waitForText('rebuilt from a spare');
  await photograph(popup);
  await popup.close();

  const sheet = await extension.browser.newPage();
  const frame = 'border-radius: 12px; box-shadow: 0 0 0 1px #c9cdd9';
  await sheet.setViewport({ width: 1264, height: 596 });
  await sheet.setContent(`<body style="display: flex; gap: 24px; margin: 8px">
    ${pictures.map((picture) => `<img style="${frame}" src="data:image/png;base64,${picture}">`).join('')}`);
  await sheet.screenshot({ path: 'docs/screenshot.png', omitBackground: true });
} finally {
  site.close();
  await extension.browser.close();
}
