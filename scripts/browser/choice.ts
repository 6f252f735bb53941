// Which browser `npm start` and `npm run dev` open, and whether it can have a window.
import { findTool } from '../tools.ts';
import type { BrowserName } from './launch.ts';

export const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

export function chooseBrowser(): BrowserName {
  const wanted = process.env.CHUNKLINK_BROWSER;
  if (wanted === 'chromium' || wanted === 'firefox') return wanted;
  if (wanted)
    throw new Error(`CHUNKLINK_BROWSER is "${wanted}". Set it to chromium or firefox, or unset it.`);
  return !findTool('chromium') && findTool('firefox') ? 'firefox' : 'chromium';
}
