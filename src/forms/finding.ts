import type { Block, BlockHeader } from '../chunks/index.ts';
import type { Span } from '../text/index.ts';

/** A link whose header arrived, but whose body is short or fails its checksum. */
export interface Damage extends BlockHeader {
  kind: 'cut' | 'altered';
  /** The key of the message that the link belongs to. */
  key: string;
  /** About how many characters of the link arrived. */
  keptLength: number;
}

export type Problem =
  | Damage
  | { kind: 'lower-cased' }
  | { kind: 'newer-version'; version: number }
  /** A link whose header is cut or altered, so that not even its number is known. */
  | { kind: 'broken-header' }
  /** An armor that is cut or altered, and is not a numbered part. */
  | { kind: 'damaged-armor' };

/** A problem that names no message, because not even a header could be read. */
export type LooseProblem = Exclude<Problem, Damage>;

/** One candidate, and the stretch of the text that it covers. */
export type Finding = Span & {
  /** In the link form: how the token begins, by which a shortened copy of a good link is recognised. */
  opening?: string;
} & ({ block: Block; problem?: undefined } | { block?: undefined; problem: Problem });

/** A finding with a text that scans to the same block or problem, and holds nothing else of the source. */
export type TokenFinding = Finding & { token(): string };
