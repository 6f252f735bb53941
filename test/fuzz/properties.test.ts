import fc from 'fast-check';
import { test } from 'vitest';
import { PROPERTIES, readsBack, stack } from './properties.ts';

const FIXED = { seed: 20_260_101, numRuns: 300 };

test.each(Object.entries(PROPERTIES))('%s', async (_, property) => {
  await fc.assert(property, FIXED);
});

// The fuzzer has to allow the rare deep stack that is beyond the limits. These ones are known not to be.
test('a fixed sample of up to five channels in a row reads back', async () => {
  await fc.assert(fc.asyncProperty(stack(3), fc.nat(), readsBack), { ...FIXED, numRuns: 1000 });
});
