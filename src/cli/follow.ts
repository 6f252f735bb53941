import { concatBytes, MAX_INPUT_CHARS } from '../common/index.ts';
import { createPartReader, textOfFile } from '../files/index.ts';
import { createStreamScanner, type Scan, scan } from '../receive/index.ts';
import { detectEncoding } from '../text/index.ts';
import { readPieces } from './input.ts';

const PAUSE_MS = 300;
/** Fewer bytes than this cannot tell their encoding, and cannot hold a link either. */
const SAMPLE_BYTES = 32;

/** The file's text as it arrives, in whatever encoding its beginning shows. */
async function* readText(file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let sample: Uint8Array = new Uint8Array();
  for await (const piece of readPieces(file)) {
    if (decoder) {
      yield decoder.decode(piece, { stream: true });
      continue;
    }
    sample = concatBytes([sample, piece]);
    if (sample.length < SAMPLE_BYTES) continue;
    decoder = new TextDecoder(detectEncoding(sample));
    yield decoder.decode(sample, { stream: true });
  }
}

async function isSlow(next: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const pause = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, PAUSE_MS, true);
  });
  return Promise.race([pause, next.then(() => false)]).finally(() => clearTimeout(timer));
}

/** Scans a file that may never end. `isQuiet` marks a pause in the input, and its end. */
export async function* follow(file: string): AsyncGenerator<Scan & { isQuiet: boolean }> {
  const scanner = createStreamScanner();
  const readParts = createPartReader();
  function* scanParts(text: string, isLast: boolean): Generator<Scan & { isQuiet: boolean }> {
    for (const part of readParts(text, isLast)) {
      yield { ...scan(textOfFile(part).slice(0, MAX_INPUT_CHARS)), isQuiet: false };
    }
  }
  const pieces = readText(file);
  for (;;) {
    const next = pieces.next();
    if (await isSlow(next)) yield { ...scanner.poll(), isQuiet: true };
    const { done, value } = await next;
    if (done) break;
    yield { ...scanner.push(value), isQuiet: false };
    yield* scanParts(value, false);
  }
  yield* scanParts('', true);
  yield { ...scanner.end(), isQuiet: true };
}
