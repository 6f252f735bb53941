// Set CHUNKLINK_SCREENSHOTS to a folder to keep a picture of every stop.
import { mkdirSync, writeFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect } from 'vitest';

const folder = process.env.CHUNKLINK_SCREENSHOTS;

/** Checks the screen as it stands, in light and in dark. */
export function inspector(user, view, prefix) {
  return async (name) => {
    if (!(await view.run(() => 'axe' in window))) await view.evaluate(`(() => { ${axe.source} })()`);
    for (const isDark of [false, true]) {
      await user.setDarkMode(view, isDark);
      const where = `${prefix}-${name}-${isDark ? 'dark' : 'light'}`;
      if (folder) {
        mkdirSync(folder, { recursive: true });
        writeFileSync(`${folder}/${where}.png`, await view.screenshot());
      }
      const faults = await view.run(async () => {
        const { violations } = await window.axe.run({ preload: false });
        const { scrollWidth, clientWidth } = document.documentElement;
        const overflows =
          scrollWidth > clientWidth ? [`${scrollWidth} px wide in a window of ${clientWidth}`] : [];
        const isPopup = document.documentElement.dataset.surface === 'popup';
        if (isPopup && Math.abs(innerWidth - 400) > 20) overflows.push(`a popup of ${innerWidth} px`);
        const { offsetHeight } = document.querySelector('.app-header') ?? {};
        if (isPopup && offsetHeight > 60) overflows.push(`a header of ${offsetHeight} px`);
        const unworded =
          /\{(?!chunk)\w+\}/.exec(
            [...document.querySelectorAll('header, main')].map((part) => part.textContent).join(),
          ) ?? [];
        return [
          ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
          ...overflows,
          ...unworded,
        ];
      });
      expect.soft(faults, where).toEqual([]);
    }
  };
}
