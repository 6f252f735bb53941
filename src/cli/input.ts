import { createReadStream } from 'node:fs';
import { type Bytes, concatBytes, MAX_INPUT_CHARS, MIB } from '../common/index.ts';
import { textOfFile } from '../files/index.ts';
import { createStreamScanner, type Scan } from '../receive/index.ts';
import { inputTooLarge } from '../text/index.ts';
import { cliError, reasonOf } from './errors.ts';
import { say, showProgress } from './output.ts';

/** How much is scanned between two reports of progress. */
const SCAN_STEP = 4 * MIB;

/** No file, like `-`, means standard input. */
export const inputNames = (files: readonly string[]): readonly string[] => (files.length > 0 ? files : ['-']);

export async function* readPieces(file: string): AsyncGenerator<Uint8Array> {
  if (file === '-' && process.stdin.isTTY)
    say('Reading from the terminal. Paste the text, then press Ctrl-D.');
  try {
    yield* file === '-' ? process.stdin : createReadStream(file, { highWaterMark: MIB });
  } catch (error) {
    throw cliError('cannot-read', { name: file === '-' ? 'standard input' : file, reason: reasonOf(error) });
  }
}

/** All of a file. Reading stops with `tooLarge` once it passes the limit, so an endless input does no harm. */
export async function readWhole(file: string, limit: number, tooLarge: Error): Promise<Bytes> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of readPieces(file)) {
    length += piece.length;
    if (length > limit) throw tooLarge;
    pieces.push(piece);
    if (length > MIB) showProgress('Reading', length);
  }
  return concatBytes(pieces);
}

/** Scans the files, each in its own encoding. The limit on input holds for all of them together. */
export async function scanFiles(files: readonly string[]): Promise<Scan[]> {
  const tooLarge = inputTooLarge();
  const scans: Scan[] = [];
  let room = MAX_INPUT_CHARS;
  for (const file of inputNames(files)) {
    // UTF-16 takes two bytes a character.
    const text = textOfFile(await readWhole(file, 2 * room + 2, tooLarge));
    room -= text.length;
    if (room < 0) throw tooLarge;
    const scanner = createStreamScanner();
    let at = 0;
    for (; at + SCAN_STEP < text.length; at += SCAN_STEP) {
      scans.push(scanner.push(text.slice(at, at + SCAN_STEP)));
      showProgress('Scanning', at + SCAN_STEP, text.length);
    }
    scans.push(scanner.end(text.slice(at)));
  }
  return scans;
}
