import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { createBuilder, type Rolldown } from 'vite';
import { BUNDLE_DIR, OPENPGP_FILE } from '../vite.config.ts';
import { manifestFor, TARGETS } from './manifest.ts';
import { noticesFor } from './notices.ts';
import { readerPage } from './reader-page.ts';

type Output = Rolldown.OutputChunk | Rolldown.OutputAsset;

const builder = await createBuilder();

async function bundle(name: string): Promise<Output[]> {
  const environment = builder.environments[name];
  if (!environment) throw new Error(`vite.config.ts has no environment "${name}"`);
  return ((await builder.build(environment)) as Rolldown.RolldownOutput).output;
}

const modulesOf = (files: Output[]): string[] =>
  files.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));

function buildLibrary(): void {
  rmSync('dist/lib', { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json'], {
    stdio: ['ignore', 2, 2],
  });
  chmodSync('dist/lib/cli/main.js', 0o755);
}

async function buildExtensions(): Promise<void> {
  rmSync(BUNDLE_DIR, { recursive: true, force: true });
  const files = [...(await bundle('client')), ...(await bundle('background')), ...(await bundle('content'))];
  cpSync('node_modules/openpgp/dist/openpgp.min.mjs', `${BUNDLE_DIR}/${OPENPGP_FILE}`);
  const openpgpPlace = `OpenPGP.js is the file ${OPENPGP_FILE}, unchanged. You may replace it with your own version.`;
  writeFileSync(`${BUNDLE_DIR}/LICENSES.txt`, noticesFor(modulesOf(files), openpgpPlace));
  for (const target of TARGETS) {
    rmSync(`dist/${target}`, { recursive: true, force: true });
    cpSync(BUNDLE_DIR, `dist/${target}`, { recursive: true });
    writeFileSync(`dist/${target}/manifest.json`, `${JSON.stringify(manifestFor(target), null, 2)}\n`);
  }
  rmSync(BUNDLE_DIR, { recursive: true });
}

async function buildReader(): Promise<void> {
  const files = await bundle('reader');
  const script = files.map((file) => (file.type === 'chunk' ? file.code : '')).join('');
  const style = files.map((file) => (file.type === 'asset' ? file.source : '')).join('');
  writeFileSync('dist/reader.html', readerPage(script, style, modulesOf(files)));
}

if (!process.argv.includes('--extension-only')) buildLibrary();
await buildExtensions();
await buildReader();
