import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { zipSync } from 'fflate';

/** Zip files hold local time, so this gives the same bytes in every time zone. */
const FIXED_TIME = new Date(2000, 0, 1);

/** The same files always give the same bytes: fixed order, fixed times, no owners. */
export function zipFiles(folder: string, paths: readonly string[]): Uint8Array {
  const entries = paths.toSorted().map((path) => [path, readFileSync(join(folder, path))] as const);
  return zipSync(Object.fromEntries(entries), { level: 9, mtime: FIXED_TIME });
}

export function zipFolder(folder: string): Uint8Array {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return zipFiles(
    folder,
    files.map((path) => path.replaceAll(sep, '/')),
  );
}
