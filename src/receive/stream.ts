import { MAX_INPUT_CHARS } from '../common/index.ts';
import { findCandidates, type Scan, toScan } from './scan.ts';

/** Kept from each piece, in case a marker, a header or an armor's title has only begun. */
const OVERLAP = 4096;
const CONTEXT = 512;
/** Up to this much unsettled text is scanned again with every piece. */
const SMALL_CARRY = 256 * 1024;

export interface StreamScanner {
  /** Takes the next piece, which may end anywhere, and returns what is settled. */
  push(text: string): Scan;
  /** Catches up on text that `push` put off. For when the stream pauses. */
  poll(): Scan;
  /** Takes the last piece, if any, and settles the rest. */
  end(text?: string): Scan;
}

/** Scans an endless text in bounded memory. A link may be returned twice, but none is lost between pieces. */
export function createStreamScanner(): StreamScanner {
  let buffer = '';
  let carried = 0;
  /** Problems that start before this place in the buffer have been returned already. */
  let reported = 0;

  function settle(isLast: boolean): Scan {
    const findings = findCandidates(buffer);
    const settledEnd = findings.findLast(({ block }) => block)?.end ?? 0;
    const unfinished = findings.find(
      ({ block, start, end }) => !block && start >= settledEnd && end >= buffer.length,
    );
    const mayGrow = unfinished && buffer.length - unfinished.start < MAX_INPUT_CHARS / 2;
    const openFrom = isLast
      ? buffer.length
      : Math.min(buffer.length - OVERLAP, mayGrow ? unfinished.start : Infinity);
    const keepFrom = isLast ? openFrom : Math.max(settledEnd, openFrom);
    const settled = findings.filter(({ block, start }) => block || (start >= reported && start < keepFrom));
    // What stands before a token stays too, since it counts towards the link's length.
    const context = isLast ? 0 : Math.min(CONTEXT, keepFrom - settledEnd);
    buffer = buffer.slice(keepFrom - context);
    reported = Math.max(context, reported - keepFrom + context);
    carried = buffer.length;
    return toScan(settled);
  }

  return {
    push(text) {
      buffer += text;
      // A long armor is scanned each time it has grown by half, which keeps the sum of the scans linear.
      return carried < SMALL_CARRY || buffer.length >= 1.5 * carried ? settle(false) : toScan([]);
    },
    poll: () => (buffer.length > carried ? settle(false) : toScan([])),
    end(text = '') {
      buffer += text;
      return settle(true);
    },
  };
}
