import { fileURLToPath } from 'node:url';

/** The path of something in `dist`. This file runs as dist/lib/cli/built.js. */
export function built(name: string): string {
  return fileURLToPath(new URL(`../../${name}`, import.meta.url));
}
