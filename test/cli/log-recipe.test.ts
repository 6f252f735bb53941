// The lines that the manual and --help give for following a log, run as they stand.
import { spawn } from 'node:child_process';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { split } from '../../src/send/index.ts';
import { hexOf, noise } from '../support/samples.ts';
import { BIN, chunklink, scratchFolder } from './run.ts';

const manual = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8');
const recipeIn = (text, command) =>
  new RegExp(`${command} .*\\| chunklink join --out-dir inbox/`)
    .exec(text)[0]
    .replace('/var/log/nginx/chunklink', 'access');

/** The log lines of a message of more than ten links, with no spare. */
async function linesOf(seed) {
  const links = await split(noise(3000, seed), { maxLength: 200, spares: 0 });
  return links.map((link) => `"GET ${link} HTTP/1.1" 204\n`);
}

function run(command, folder) {
  const shell = spawn('sh', ['-c', `chunklink() { "$NODE" "$BIN" "$@"; }; ${recipeIn(manual, command)}`], {
    cwd: folder,
    env: { ...process.env, NODE: process.execPath, BIN },
    detached: true,
    stdio: 'ignore',
  });
  onTestFinished(() => void (shell.exitCode ?? process.kill(-shell.pid)));
}

function expectMessages(folder, seeds) {
  const inbox = join(folder, 'inbox');
  const names = () => (existsSync(inbox) ? readdirSync(inbox).filter((name) => name.endsWith('.pgp')) : []);
  return expect
    .poll(
      () =>
        names()
          .map((name) => readFileSync(join(inbox, name), 'hex'))
          .sort(),
      { timeout: 60_000 },
    )
    .toEqual(seeds.map((seed) => hexOf(noise(3000, seed))).sort());
}

test.each([
  ['tail', ['--help']],
  ['tail', ['join', '--help']],
  ['zcat', ['join', '--help']],
])('the %s line is the same in %j', async (command, args) => {
  expect(recipeIn(String((await chunklink(args)).stdout), command)).toBe(recipeIn(manual, command));
});

test.each([
  ['moved', renameSync],
  ['copied and truncated', copyFileSync],
])('following loses nothing at the start, or when the log is %s', async (_, keepAs) => {
  const folder = scratchFolder();
  const log = join(folder, 'access.log');
  const [before, across, after] = await Promise.all([1, 2, 3].map(linesOf));
  writeFileSync(log, [...across.slice(0, 12), ...before].join(''));
  run('tail', folder);
  await expectMessages(folder, [1]);

  keepAs(log, `${log}.1`);
  writeFileSync(log, across.slice(12).join(''));
  await expectMessages(folder, [1, 2]);
  appendFileSync(log, after.join(''));
  await expectMessages(folder, [1, 2, 3]);
});

test('catching up joins a message that is spread over rotated logs', async () => {
  const folder = scratchFolder();
  const lines = await linesOf(1);
  writeFileSync(join(folder, 'access.log.2.gz'), gzipSync(lines.slice(0, 5).join('')));
  writeFileSync(join(folder, 'access.log.1'), lines.slice(5, 9).join(''));
  writeFileSync(join(folder, 'access.log'), lines.slice(9).join(''));
  run('zcat', folder);
  await expectMessages(folder, [1]);
});
