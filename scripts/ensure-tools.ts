// Installs or names the missing programs: those given as arguments, or else all.
import { ALL_TOOLS, ensureTools } from './tools.ts';

const wanted = process.argv.slice(2);

try {
  ensureTools(ALL_TOOLS.filter((name) => wanted.length === 0 || wanted.includes(name)));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
