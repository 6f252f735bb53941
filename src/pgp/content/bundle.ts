import { unzipSync, zipSync } from 'fflate';
import {
  type Attachment,
  type Bytes,
  type Content,
  MAX_DECOMPRESSED_BYTES,
  MAX_FILES,
} from '../../common/index.ts';
import { decodeUtf8 } from '../../text/index.ts';
import { isPgpError, pgpError } from '../errors.ts';
import { tooLargeUnpacked } from '../messages/decompress.ts';
import { safeFileName } from '../names.ts';

/** The literal packet's file name that tells a bundle from a zip file that someone sent as it is. */
export const BUNDLE_NAME = 'chunklink-message.zip';

const TEXT_PATH = 'message.txt';
/** `files/NAME`, or `files-2/NAME` and so on where names repeat. */
const FILE_PATH = /^files(?:-\d+)?\/[^/]+$/;
const STORED = 0;
/** The earliest time that a zip can hold: it says nothing about the sender's clock or zone. */
const NO_TIME = new Date(1980, 0, 1, 12);

/** One zip that any program unpacks. Its entries are stored: the OpenPGP layer compresses them together. */
export function writeBundle(text: Bytes, files: Attachment[]): Bytes {
  const entries: Record<string, Bytes> = text.length > 0 ? { [TEXT_PATH]: text } : {};
  const seen = new Map<string, number>();
  for (const { name, bytes } of files) {
    // Windows and macOS would unpack names that differ only in case onto each other.
    const count = (seen.get(name.toLowerCase()) ?? 0) + 1;
    seen.set(name.toLowerCase(), count);
    entries[`${count === 1 ? 'files' : `files-${count}`}/${name}`] = bytes;
  }
  return zipSync(entries, { level: 0, mtime: NO_TIME }) as Bytes;
}

/** Checks the limits on the zip's directory alone, and says whether `writeBundle` could have written it. */
function isBundle(zip: Bytes): boolean {
  const paths = new Set<string>();
  let [count, total, ours] = [0, 0, true];
  unzipSync(zip, {
    filter({ name, size, originalSize, compression }) {
      // Entries may overlap, so even stored ones can add up to far more than the zip.
      total += Math.max(size, originalSize);
      if (total > MAX_DECOMPRESSED_BYTES) throw tooLargeUnpacked();
      if (++count > MAX_FILES + 1) throw pgpError('too-many-files', { limit: MAX_FILES });
      ours &&= compression === STORED && (name === TEXT_PATH || FILE_PATH.test(name));
      paths.add(name);
      return false;
    },
  });
  return ours && count > 0 && paths.size === count;
}

/** What `writeBundle` was given, or undefined for any other zip. Never inflates, so no stated size can lie. */
export function readBundle(zip: Bytes): Content | undefined {
  try {
    if (!isBundle(zip)) return undefined;
    const { [TEXT_PATH]: textBytes, ...entries } = unzipSync(zip);
    const files = Object.entries(entries).map(([path, bytes]) => ({
      name: safeFileName(path),
      bytes: bytes as Bytes,
    }));
    if (!textBytes) return { files };
    const text = decodeUtf8(textBytes);
    return text === undefined ? undefined : { text, files };
  } catch (error) {
    if (isPgpError(error)) throw error;
    return undefined;
  }
}
