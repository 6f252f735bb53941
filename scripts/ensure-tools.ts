import { ALL_TOOLS, ensureTools } from './tools.ts';

try {
  ensureTools(ALL_TOOLS);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
