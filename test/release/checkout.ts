import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

/** Without the variables through which the outer `npm test` would steer an inner npm to this project. */
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV|VITEST)/i.test(name),
  ),
);

export function run(folder, program, args, options = {}) {
  return execFileSync(program, args, {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
    ...options,
    env: { ...environment, ...options.env },
  });
}

export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'chunklink-release-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A git repository elsewhere, with this work tree's files as its one commit. */
export function copyOfCheckout() {
  const folder = emptyFolder();
  const listed = (...flags) =>
    run('.', 'git', ['ls-files', '-z', ...flags])
      .split('\0')
      .filter(Boolean);
  const deleted = listed('--deleted');
  for (const file of listed('--cached', '--others', '--exclude-standard'))
    if (!deleted.includes(file)) cpSync(file, join(folder, file));
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.org',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Copy']])
    run(folder, 'git', args);
  return folder;
}

/** The same, with links to this checkout's packages in place of an install. */
export function installedCheckout() {
  const folder = copyOfCheckout();
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync('node_modules')) {
    if (!name.startsWith('.') || name === '.bin')
      symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  }
  return folder;
}
