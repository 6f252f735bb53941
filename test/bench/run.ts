// `npm run bench [core|extension]` prints the table of docs/performance.md, and fails if a bound is missed.
import { cpus } from 'node:os';
import { benchCore } from './core.ts';
import { benchExtension } from './extension.ts';

const [only] = process.argv.slice(2);

console.log(`${cpus().length} cores (${cpus()[0].model}), Node ${process.version}\n`);
console.log('| Work | Chunklink | Beside | Result |\n| --- | --- | --- | --- |');
if (only !== 'extension') await benchCore();
if (only !== 'core') await benchExtension();
