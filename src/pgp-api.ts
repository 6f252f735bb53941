/** Fits src/pgp to the public `encrypt` and `decrypt`, which load this file when first called. */
import type { Bytes } from './bytes.ts';
import { ChunklinkError } from './errors.ts';
import type { Content, Decrypted, DecryptOptions, EncryptOptions, KeyFile } from './index.ts';
import { decrypt as decryptBytes } from './pgp/decrypt.ts';
import { encrypt as encryptContent } from './pgp/encrypt.ts';
import { isPgpError } from './pgp/errors.ts';
import { unlockKey } from './pgp/key-edit.ts';
import { readKeys } from './pgp/key-import.ts';
import { FALLBACK_FILE_NAME } from './pgp/names.ts';

const toBytes = (data: Uint8Array | string): Bytes =>
  typeof data === 'string' ? new TextEncoder().encode(data) : new Uint8Array(data);

/** A key that cannot be read is an error: passing over it would drop a recipient in silence. */
async function keysIn(files: readonly KeyFile[] = []): Promise<Bytes[]> {
  const found = await Promise.all(files.map((file) => readKeys(toBytes(file))));
  const [failure] = found.flatMap(({ failures }) => failures);
  if (!failure) return found.flatMap(({ keys }) => keys);
  const sentence = `The key ${failure.label} cannot be used (${failure.code}). Export it again, or leave it out.`;
  throw new ChunklinkError(failure.code, sentence, failure.details);
}

function toContent(content: string | Uint8Array | Partial<Content>): Content {
  if (typeof content === 'string') return { text: content, files: [] };
  if (content instanceof Uint8Array)
    return { files: [{ name: FALLBACK_FILE_NAME, bytes: toBytes(content) }] };
  return { text: content.text, files: content.files ?? [] };
}

export async function encrypt(
  content: string | Uint8Array | Partial<Content>,
  { passphrase, recipients, signal }: EncryptOptions,
): Promise<Bytes> {
  return encryptContent(toContent(content), { passphrase, signal, recipients: await keysIn(recipients) });
}

/** The key stays locked if the passphrase is not its own, since it may be the message's. */
async function unlockedIfPossible(key: Bytes, passphrase: string | undefined): Promise<Bytes> {
  try {
    return passphrase ? await unlockKey(key, passphrase) : key;
  } catch (error) {
    if (isPgpError(error) && error.code === 'wrong-passphrase') return key;
    throw error;
  }
}

export async function decrypt(message: Uint8Array | string, options: DecryptOptions): Promise<Decrypted> {
  const { passphrase, signal } = options;
  const locked = await keysIn(options.secretKeys);
  const secretKeys = await Promise.all(locked.map((key) => unlockedIfPossible(key, passphrase)));
  const publicKeys = await keysIn(options.publicKeys);
  const { content, encrypted, signature } = await decryptBytes(toBytes(message), {
    passphrase,
    signal,
    secretKeys,
    findPublicKeys: async () => publicKeys,
  });
  const signer = 'fingerprint' in signature ? { fingerprint: signature.fingerprint } : {};
  return { ...content, encrypted, signature: { state: signature.state, ...signer } };
}
