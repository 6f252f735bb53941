import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { createBuilder } from 'vite';
import { BUNDLE_DIR, OPENPGP_FILE } from '../vite.config.ts';
import { manifestFor, TARGETS } from './manifest.ts';

function buildLibrary(): void {
  rmSync('dist/lib', { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json'], {
    stdio: ['ignore', 2, 2],
  });
  chmodSync('dist/lib/cli/main.js', 0o755);
}

async function buildExtensions(): Promise<void> {
  rmSync(BUNDLE_DIR, { recursive: true, force: true });
  await (await createBuilder()).buildApp();
  cpSync('node_modules/openpgp/dist/openpgp.min.mjs', `${BUNDLE_DIR}/${OPENPGP_FILE}`);
  for (const target of TARGETS) {
    rmSync(`dist/${target}`, { recursive: true, force: true });
    cpSync(BUNDLE_DIR, `dist/${target}`, { recursive: true });
    writeFileSync(`dist/${target}/manifest.json`, `${JSON.stringify(manifestFor(target), null, 2)}\n`);
  }
  rmSync(BUNDLE_DIR, { recursive: true });
}

if (!process.argv.includes('--extension-only')) buildLibrary();
await buildExtensions();
