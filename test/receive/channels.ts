/** What mail, chat, logs and gateways do to a text. Each takes a width, for those that cut it into runs. */
import { textOfFile } from '../../src/files/index.ts';

export type Channel = (text: string, width: number) => string;

const hex = (value: number, digits = 2) => value.toString(16).toUpperCase().padStart(digits, '0');
const bytesAs = (prefix: string) => (char: string) =>
  [...Buffer.from(char)].map((b) => prefix + hex(b)).join('');
const insert = (junk: string) => (text: string, width: number) =>
  text.replace(new RegExp(`.{${width}}(?=.)`, 'g'), (run) => run + junk);

function quotedPrintable(text: string, lineEnd: string) {
  const encodeLine = (line: string) =>
    line
      .replace(/[^ -<>-~]| $/g, bytesAs('='))
      .replace(/.{73}(?:(?<==)..|(?<==.).|)(?=.)/g, (run) => `${run}=${lineEnd}`);
  return text.split(/\r?\n/).map(encodeLine).join(lineEnd);
}

const NAMES = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\u00a0': '&nbsp;',
  '\u00ad': '&shy;',
};
const unicodeEscape = (char: string) => `\\u${hex(char.charCodeAt(0), 4).toLowerCase()}`;

/** Channels that put something between the characters. */
export const INSERTING = {
  wrap: insert('\n'),
  wrapCrLf: insert('\r\n'),
  flowed: insert(' \r\n'),
  serverFold: insert('!\r\n '),
  hyphenate: insert('-\n'),
  space: insert(' '),
  noBreakSpace: insert('\u00a0'),
  softHyphen: insert('\u00ad'),
  zeroWidth: insert('\u200b'),
  wordJoiner: insert('\u2060\ufeff'),
  wbr: insert('<wbr>'),
  wbrClosed: insert('<wbr/>'),
  br: insert('<br />'),
  upperBr: insert('<BR>\n'),
  replyWrap: insert('\n> '),
} satisfies Record<string, Channel>;

/** Channels that spell the whole text another way. */
export const RESPELLING = {
  quote: (text) => text.replace(/^/gm, '> '),
  indent: (text) => text.replace(/^/gm, '\t  '),
  linesToSpaces: (text) => text.replace(/\r?\n/g, ' '),
  linesToBr: (text) => text.replace(/\r?\n/g, '<br>\n'),
  linesToDivs: (text) => `<div dir="ltr">${text.replace(/\r?\n/g, '</div><div class="line">')}</div>`,
  oldMac: (text) => text.replace(/\r?\n/g, '\r'),
  doubledCr: (text) => text.replace(/\r?\n/g, '\r\r\n'),
  quotedPrintable: (text) => quotedPrintable(text, '\r\n'),
  quotedPrintableLf: (text) => quotedPrintable(text, '\n'),
  percent: (text) => encodeURIComponent(text),
  lowerPercent: (text) => encodeURIComponent(text).replace(/%../g, (code) => code.toLowerCase()),
  html: (text) =>
    text.replace(/[&<>"\u00a0\u00ad]|[^\0-~]/g, (char) => NAMES[char] ?? `&#${char.charCodeAt(0)};`),
  hexEntities: (text) => text.replace(/[^0-9A-Za-z]/g, (char) => `&#x${hex(char.charCodeAt(0))};`),
  json: (text) => JSON.stringify(text),
  asciiJson: (text) =>
    JSON.stringify(text)
      .replace(/[<>&=]|[^\0-~]/g, unicodeEscape)
      .replaceAll('/', '\\/'),
  nginxLog: (text) => `"GET ${text.replace(/["\\]|[^ -~]/g, bytesAs('\\x'))} HTTP/1.1" 200`,
  legacyCodePage: (text) => textOfFile(Buffer.from(text.replace(/[^\0-\xff]/g, ''), 'latin1')),
  mojibake: (text) => Buffer.from(text).toString('latin1'),
} satisfies Record<string, Channel>;

export const CHANNELS: Record<string, Channel> = { ...INSERTING, ...RESPELLING };

export function through(text: string, stack: readonly (readonly [name: string, width: number])[]) {
  return stack.reduce((damaged, [name, width]) => CHANNELS[name](damaged, width), text);
}
