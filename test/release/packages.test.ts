import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { zipFolder } from '../../scripts/zip.ts';
import { emptyFolder, installedCheckout, run } from './checkout.ts';

const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

function packagesOf(folder, timeZone) {
  run(folder, 'npm', ['run', 'package'], { env: { TZ: timeZone } });
  const names = readdirSync(join(folder, 'dist/packages'));
  return Object.fromEntries(
    names.map((name) => [/(\w+)\.zip$/.exec(name)[1], readFileSync(join(folder, 'dist/packages', name))]),
  );
}

test('two builds give the same packages, and the source archive is the commit', { timeout: 400_000 }, () => {
  const checkout = installedCheckout();
  const [first, second] = [
    packagesOf(checkout, 'Pacific/Auckland'),
    packagesOf(installedCheckout(), 'America/Lima'),
  ];
  expect(Object.keys(first)).toEqual(['chrome', 'firefox', 'source']);
  expect(Object.values(second).map(hashOf)).toEqual(Object.values(first).map(hashOf));
  expect(Object.keys(unzipSync(first.source)).sort()).toEqual(
    run(checkout, 'git', ['ls-files']).trim().split('\n').sort(),
  );
  // This build's packages are in a folder of their own, where the other two only have links to them.
  expect(hashOf(first.firefox)).toBe(hashOf(zipFolder('dist/firefox')));
});

test('addons-linter finds no error, and only the warnings that docs/release.md explains', () => {
  const archive = join(emptyFolder(), 'firefox.zip');
  writeFileSync(archive, zipFolder('dist/firefox'));
  const { errors, warnings } = JSON.parse(
    run('.', 'node_modules/.bin/addons-linter', ['--output', 'json', archive]),
  );
  expect(errors).toEqual([]);
  const explained = readFileSync('docs/release.md', 'utf8');
  expect(warnings.filter(({ code }) => !explained.includes(`\`${code}\``))).toEqual([]);
});
