import { expect, test } from 'vitest';
import { importFaults } from '../../scripts/import-rules.ts';

test.each([
  ['src/chunks/a.ts', `import { a } from './spares/field.ts';`],
  ['src/forms/link/a.ts', `import { a } from '../../chunks/index.ts';`],
  ['src/cli/a.ts', `import { a } from 'node:fs';`],
  ['extension/shared/a.ts', `import type { A } from '../../src/pgp/index.ts';`],
])('%s may say %s', (path, code) => {
  expect(importFaults(path, code)).toEqual([]);
});

test.each([
  ['src/chunks/a.ts', `import { a } from '../forms/index.ts';`, 'may not import src/forms'],
  ['src/chunks/a.ts', `export * from '../forms/index.ts';`, 'may not import src/forms'],
  ['src/chunks/a.ts', `type A = import('../forms/index.ts').A;`, 'may not import src/forms'],
  ['src/send/a.ts', `import type { A } from '../chunks/block.ts';`, 'enter by the door'],
  ['src/send/a.ts', `import { a } from '../index.ts';`, 'may not import src'],
  ['src/send/a.ts', `import { a } from 'fs';`, 'may not import node:'],
  ['src/send/a.ts', `import { a } from '../../scripts/zip.ts';`, 'is in no room'],
  ['src/cli/a.ts', `import * as a from 'openpgp/lightweight';`, 'may not import openpgp'],
  ['src/unlisted/a.ts', '', 'is in no room'],
  ['extension/ui/a.tsx', `await import('../../src/pgp/index.ts');`, 'may not import src/pgp'],
  ['extension/ui/a.tsx', 'await import(name);', 'name its file outright'],
  ['extension/shared/a.ts', `import { type A } from '../../src/pgp/index.ts';`, 'may not import src/pgp'],
  ['extension/reader/a.ts', `import '../platform/index.ts';`, 'may not import extension/platform'],
  ['extension/content/a.ts', `import a from 'webextension-polyfill';`, 'may not import webextension'],
])('%s may not say %s', (path, code, fault) => {
  expect(importFaults(path, code)).toEqual([expect.stringContaining(fault)]);
});
