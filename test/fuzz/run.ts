/** `npm run fuzz -- [MINUTES] [SEED]` runs every property from ever new seeds, and goes on after a failure.
 * The properties ask only for what `docs/format.md` promises, so each failure is a fault. */
import { randomInt } from 'node:crypto';
import fc from 'fast-check';
import { PROPERTIES } from './properties.ts';

const [minutes = 1, firstSeed = randomInt(2 ** 30)] = process.argv.slice(2).map(Number);
if (!(minutes > 0) || !Number.isInteger(firstSeed)) {
  console.error('Usage: npm run fuzz -- [MINUTES] [SEED]');
  process.exit(2);
}

const deadline = Date.now() + minutes * 60_000;
let runs = 0;
let failures = 0;
console.log(`Fuzzing for ${minutes} min from seed ${firstSeed}.`);
for (let seed = firstSeed; Date.now() < deadline; seed++) {
  for (const [name, property] of Object.entries(PROPERTIES)) {
    const result = await fc.check(property, { seed, numRuns: 200 });
    runs += result.numRuns;
    if (!result.failed) continue;
    failures++;
    console.error(`Failed: ${name}\n  seed ${seed}: ${fc.stringify(result.counterexample)}`);
    console.error(`  ${String(result.errorInstance).slice(0, 600)}`);
  }
}
console.log(`${runs} runs, ${failures} failures.`);
process.exitCode = failures > 0 ? 1 : 0;
