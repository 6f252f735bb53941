import { MAX_FILE_NAME_BYTES, MAX_USER_ID_CHARACTERS } from '../common/index.ts';

export const FALLBACK_FILE_NAME = 'message.bin';

/** Controls, direction marks and invisible characters, but not the joiners that Persian and emoji need. */
const HIDDEN = /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const FORBIDDEN_ON_WINDOWS = /[<>:"|?*]/g;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;
const EXTENSION = /\.[^.]{1,16}$/u;
/** Bounds the work on a name of any length; far more than is ever kept. */
const MAX_INPUT_CHARACTERS = 4096;

/** Cuts between characters, and keeps the extension, which decides what opens the file. */
function shorten(name: string): string {
  const encoder = new TextEncoder();
  if (encoder.encode(name).length <= MAX_FILE_NAME_BYTES) return name;
  const extension = EXTENSION.exec(name)?.[0] ?? '';
  const room = new Uint8Array(MAX_FILE_NAME_BYTES - encoder.encode(extension).length);
  return name.slice(0, encoder.encodeInto(name, room).read) + extension;
}

/** A name that is safe to show and to save under on any system: never empty, never a path, 255 bytes at most. */
export function safeFileName(name: string): string {
  const base = name
    .slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1)
    .slice(-MAX_INPUT_CHARACTERS)
    .replace(HIDDEN, '')
    .replace(FORBIDDEN_ON_WINDOWS, '_')
    .trimStart();
  const usable = shorten(WINDOWS_DEVICE.test(base) ? `_${base}` : base).replace(/[\s.]+$/, '');
  return usable || FALLBACK_FILE_NAME;
}

/** One line of bounded length that cannot reorder the text around it. Still to be shown as text, not as HTML. */
export function safeUserId(text: string): string {
  const line = text
    .slice(0, MAX_INPUT_CHARACTERS)
    .replace(/[\t\n\r\p{Zl}\p{Zp}]/gu, ' ')
    .replace(HIDDEN, '')
    .replace(/\s{2,}/g, ' ');
  const characters = [...line.trim()];
  if (characters.length <= MAX_USER_ID_CHARACTERS) return characters.join('');
  return `${characters.slice(0, MAX_USER_ID_CHARACTERS - 1).join('')}…`;
}
