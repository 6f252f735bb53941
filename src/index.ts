/** The public API. Nothing here loads OpenPGP.js until `encrypt` or `decrypt` is called. */
import type { Bytes } from './bytes.ts';
import type { Content } from './pgp/content.ts';

export { type Addition, type Assembler, type AssemblerOptions, createAssembler } from './chunks/assembler.ts';
export type { Block, Form } from './chunks/block.ts';
export type { Progress } from './chunks/draft.ts';
export { ChunklinkError } from './errors.ts';
export { type DeliverOptions, type Delivery, deliver } from './links/deliver.ts';
export { type JoinOptions, join } from './links/join.ts';
export { type Problem, type Scan, scan } from './links/scan.ts';
export { type SplitOptions, split } from './links/split.ts';
export type { Content };

/** The contents of a key file, binary or armored. It may hold several keys. */
export type KeyFile = Uint8Array | string;

export interface EncryptOptions {
  passphrase?: string;
  /** Public keys. Each of them, and the passphrase if there is one, opens the message. */
  recipients?: readonly KeyFile[];
  signal?: AbortSignal;
}

export interface DecryptOptions {
  /** Of the message, or of a secret key. */
  passphrase?: string;
  secretKeys?: readonly KeyFile[];
  /** The keys whose signatures can be checked. */
  publicKeys?: readonly KeyFile[];
  signal?: AbortSignal;
}

export interface Decrypted extends Content {
  /** False for an OpenPGP message that anyone could read. */
  encrypted: boolean;
  /** Only `good` vouches for the content. `fingerprint` is that of the signer's primary key. */
  signature: { state: 'none' | 'good' | 'bad' | 'unknown-key' | 'expired' | 'revoked'; fingerprint?: string };
}

/** A binary OpenPGP message that GnuPG 2.2 opens. A string is sent as text, and bytes as one file. */
export async function encrypt(
  content: string | Uint8Array | Partial<Content>,
  options: EncryptOptions = {},
): Promise<Bytes> {
  return (await import('./pgp-api.ts')).encrypt(content, options);
}

/** Opens a binary or armored OpenPGP message. A bad signature does not throw: check `signature.state`. */
export async function decrypt(
  message: Uint8Array | string,
  options: DecryptOptions = {},
): Promise<Decrypted> {
  return (await import('./pgp-api.ts')).decrypt(message, options);
}
