import fc from 'fast-check';
import { test } from 'vitest';
import { PROPERTIES } from './properties.ts';

test.each(Object.entries(PROPERTIES))('%s', async (_, property) => {
  await fc.assert(property, { seed: 20_260_101, numRuns: 300 });
});
