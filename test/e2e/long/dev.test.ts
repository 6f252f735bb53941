import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../../../scripts/browser/view.ts';
import { startLiveExtension } from '../../../scripts/live-extension.ts';
import { environment, installedCheckout } from '../../release/checkout.ts';
import { BROWSERS } from '../support.ts';

/** As many editors save: a new file takes the place of the old. */
function edit(path, change) {
  writeFileSync(`${path}~`, change(readFileSync(path, 'utf8')));
  renameSync(`${path}~`, path);
}

test.each(BROWSERS)('%s follows the source, keeps its data, and outlives a broken build', async (browser) => {
  const root = installedCheckout();
  const reports = [];
  const current = await startLiveExtension(root, browser, {}, (line) => reports.push(line));
  onTestFinished(() => current().browser.close());
  const afterChange = async (change) => {
    reports.length = 0;
    change();
    return until(() => reports[0]);
  };
  const onlyTab = async () => {
    await expect.poll(current().tabs).toHaveLength(1);
    return (await current().tabs())[0];
  };
  const welcome = await onlyTab();
  await welcome.waitForText('Welcome');
  await welcome.ask('changeSettings', { changes: { channel: 'irc' } });

  const [worker, app] = ['background/main.ts', 'ui/app.tsx'].map((path) => join(root, 'extension', path));
  expect(
    await afterChange(() => {
      mkdirSync(join(root, 'extension/background/added'));
      writeFileSync(join(root, 'extension/background/added/mark.ts'), 'export const mark = 1;');
      edit(worker, (code) => `${code}import { mark } from './added/mark.ts';\nglobalThis.mark = mark;`);
      edit(app, (code) => code.replace('<Announcer />', '<Announcer />A first edit'));
    }),
  ).toBe('Reloaded.');
  expect(await current().inWorker('globalThis.mark')).toBe(1);
  await (await onlyTab()).waitForText('A first edit');

  const mark = join(root, 'extension/background/added/mark.ts');
  expect(await afterChange(() => edit(mark, () => 'export const mark = ;'))).toMatch(
    /^Not reloaded.*mark\.ts/s,
  );
  expect(await current().inWorker('globalThis.mark')).toBe(1);

  expect(await afterChange(() => edit(mark, () => 'export const mark = 2;'))).toBe('Reloaded.');
  expect(await current().inWorker('globalThis.mark')).toBe(2);
  const tab = await onlyTab();
  await tab.waitForText('A first edit');
  expect(await tab.ask('getSettings', {})).toMatchObject({ channel: 'irc' });
});

test('npm run dev reloads on a change, and ends at Ctrl+C', async () => {
  const root = installedCheckout();
  // Without it, the command would begin by installing the packages.
  writeFileSync(join(root, 'node_modules/.package-lock.json'), '{}');
  const env = { ...environment, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const dev = spawn('npm', ['run', 'dev'], {
    cwd: root,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(dev, 'close');
  let output = '';
  dev.stdout.on('data', (piece) => (output += piece));
  try {
    await expect.poll(() => output).toContain('Watching the source.');
    appendFileSync(join(root, 'manifest.json'), '\n');
    await expect.poll(() => output).toContain('Reloaded.');
  } finally {
    // A terminal sends it to the whole group.
    process.kill(-dev.pid, 'SIGINT');
    await closed;
  }
});
