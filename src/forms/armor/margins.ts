/**
 * Takes off what a channel put around every line of an armor. Some of that is spelled with base64's own digits,
 * as `// ` and `^M` are, so only the title and tail lines, whose text is known, can show what it is.
 */

const MAX_MARGIN = 200;
/** The blank of a title that went through a web form, once or several times escaped. */
const FORM_BLANK = /^GIN(\+|%(?:25)*2B)PGP/i;
/** Any other margin is skipped without help. */
const MISLEADING = /[\w+/:\\]/;
const AFTER_TITLE = /^[^\r\n-]*-{4,5}([^\r\n]+)[\r\n]/;
const BEFORE_TAIL = /[\r\n]([^\r\n]+?)-{4,5}E$/;

/** Matches this text with any numbers in it, since a log's lines begin with the time. */
const patternOf = (margin: string): string =>
  margin.replace(/\d+|\W/g, (part) => (/\d/.test(part) ? `\\d{1,${part.length + 1}}` : `\\${part}`));

function withoutLeft(text: string): string {
  // An empty line has often lost the blank that ends the margin.
  const margin = BEFORE_TAIL.exec(text.slice(-MAX_MARGIN))?.[1]?.trimEnd() ?? '';
  if (!MISLEADING.test(margin)) return text;
  const pattern = patternOf(margin);
  const hasBareLine = new RegExp(`[\\r\\n](?![\\r\\n]|${pattern})`).test(text);
  return hasBareLine ? text : text.replace(new RegExp(`^${pattern}`, 'gm'), '');
}

function withoutRight(text: string): string {
  const margin = AFTER_TITLE.exec(text.slice(0, MAX_MARGIN))?.[1] ?? '';
  if (!MISLEADING.test(margin)) return text;
  const lines = text.split(/[\r\n]+/);
  const tail = lines.pop();
  if (!lines.every((line) => line.endsWith(margin))) return text;
  return [...lines.map((line) => line.slice(0, -margin.length)), tail].join('\n');
}

/** `armor` runs from the marker of the title to that of the tail. */
export function withoutMargins(armor: string): string {
  const blank = FORM_BLANK.exec(armor)?.[1];
  return withoutRight(withoutLeft(blank ? armor.replaceAll(blank, ' ') : armor));
}
