// Draws `public/icons` and the site's icons from `icon.svg`. Run it after changing the drawing: `npx jiti scripts/icons.ts`.
import { readFileSync } from 'node:fs';
import manifest from '../manifest.json' with { type: 'json' };
import { launch } from './browser/launch.ts';

const browser = await launch('chromium');
const page = await browser.newPage();
const icons = [
  ...Object.entries(manifest.icons).map(([size, path]) => ({ size, path: `public/${path}` })),
  ...['192', '512'].map((size) => ({ size, path: `extension/reader/site/chunklink-${size}.png` })),
];
for (const { size, path } of icons) {
  await page.setViewport({ width: Number(size), height: Number(size) });
  // The Chrome Web Store wants a margin around the largest icon.
  const style = `margin:0;padding:${size === '128' ? 16 : 0}px;line-height:0`;
  await page.setContent(`<body style="${style}">${readFileSync('scripts/icon.svg', 'utf8')}`);
  await page.screenshot({ path, omitBackground: true });
}
await browser.close();
