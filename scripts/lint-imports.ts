// The second half of `npm run lint`. Biome finds import circles; this finds imports in a wrong direction.
import { readdirSync, readFileSync } from 'node:fs';
import { importFaults } from './import-rules.ts';

const faults = ['src', 'extension']
  .flatMap((top) => readdirSync(top, { recursive: true, encoding: 'utf8' }).map((path) => `${top}/${path}`))
  .filter((path) => /\.[cm]?[jt]sx?$/.test(path))
  .flatMap((path) => importFaults(path.replaceAll('\\', '/'), readFileSync(path, 'utf8')));

if (faults.length > 0) {
  console.error(`${faults.join('\n')}\nThe directions are in scripts/rooms.ts.`);
  process.exitCode = 1;
}
