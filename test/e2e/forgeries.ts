import * as openpgp from 'openpgp';
import { encodeBase62 } from '../../src/forms/link/base62.ts';
import { writeFrame } from '../../src/forms/link/frame.ts';
import { scan } from '../../src/receive/index.ts';
import { forge as forgeBlock } from '../support/samples.ts';

/** A link with the same id and number, a valid checksum and other content. */
export function forge(link, seed) {
  return `https://chunklink.invalid/#CLNK1${encodeBase62(writeFrame(forgeBlock(scan(link).blocks[0], seed)))}`;
}

/** An encrypted message whose signature was made over another text. */
export async function withBadSignature(text, signer, passphrase) {
  const message = (content) => openpgp.createMessage({ binary: new TextEncoder().encode(content) });
  const signingKeys = await openpgp.readPrivateKey({ binaryKey: signer });
  const detached = await openpgp.sign({
    message: await message('another text'),
    signingKeys,
    detached: true,
    format: 'binary',
  });
  const signature = await openpgp.readSignature({ binarySignature: detached });
  return openpgp.encrypt({
    message: await message(text),
    signature,
    passwords: [passphrase],
    format: 'binary',
  });
}
