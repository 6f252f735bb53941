import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ToolName, toolPath } from '../../scripts/tools.ts';

export type Input = Uint8Array | string;

/** A program with a scratch folder of its own, which is also its working folder. */
export function scratchTool(name: ToolName, fixedArguments: (folder: string) => string[] = () => []) {
  const program = toolPath(name);
  const folder = mkdtempSync(join(tmpdir(), `chunklink-${name}-`));
  let files = 0;

  /** Runs the program and reports how it ended. */
  function attempt(args: string[], input: Input = '') {
    const { status, stdout, stderr, error } = spawnSync(program, [...fixedArguments(folder), ...args], {
      input,
      cwd: folder,
      env: { ...process.env, LC_ALL: 'C.UTF-8' },
      maxBuffer: 2 ** 28,
    });
    if (status === null) throw error ?? new Error(`${name} was ended by a signal`);
    return { status, stdout: new Uint8Array(stdout), stderr: stderr.toString() };
  }

  /** The program's output. Throws with what it said if it fails. */
  function run(args: string[], input?: Input) {
    const { status, stdout, stderr } = attempt(args, input);
    if (status !== 0) throw new Error(`${name} ${args.join(' ')} ended with ${status}:\n${stderr}`);
    return stdout;
  }

  return {
    folder,
    attempt,
    run,
    /** As `run`, for output that is text. */
    text: (args: string[], input?: Input) => Buffer.from(run(args, input)).toString(),
    /** Writes a file into the scratch folder and gives its path. */
    file(content: Input, fileName = `input-${++files}`) {
      writeFileSync(join(folder, fileName), content);
      return join(folder, fileName);
    },
    close: () => rmSync(folder, { recursive: true, force: true }),
  };
}
