/** Finds the MIME parts in base64, which is how mail programs send long lines and attachments. */
import { type Bytes, MAX_INPUT_CHARS } from '../common/index.ts';
import { decodeBase64 } from '../text/index.ts';

/** What ends each stage of a part: the text before it, its headers, and its body. */
const STAGE_ENDS = {
  text: /^content-transfer-encoding:\s{0,16}base64/gim,
  headers: /\n[ \t\r]{0,16}\n|\r\r(?=[^\r\n])/g,
  body: /[^0-9A-Za-z+/\s]/g,
};
/** Kept from each piece, in case one of those has only begun. */
const OVERLAP = 64;

/** Takes the next piece of a text, which may end anywhere, and returns the bodies that end in it. */
export type PartReader = (piece: string, isLast: boolean) => Bytes[];

export function createPartReader(): PartReader {
  let stage: keyof typeof STAGE_ENDS = 'text';
  let carry = '';
  let digits = '';

  return (piece, isLast) => {
    const text = carry + piece;
    const bodies: Bytes[] = [];
    for (let at = 0; ; ) {
      const pattern = STAGE_ENDS[stage];
      pattern.lastIndex = at;
      const end = pattern.exec(text);
      if (stage === 'body') {
        digits += text.slice(at, end?.index).replace(/\s+/g, '');
        if (end || isLast || digits.length > MAX_INPUT_CHARS) {
          if (digits) bodies.push(decodeBase64(digits));
          [stage, digits] = ['text', ''];
        }
        if (!end) at = text.length;
      } else if (end) stage = stage === 'text' ? 'headers' : 'body';
      if (!end) {
        carry = text.slice(Math.max(at, text.length - OVERLAP));
        return bodies;
      }
      at = end.index + end[0].length;
    }
  };
}

export function mailParts({ text }: { text: string }): Bytes[] {
  return createPartReader()(text, true);
}
