import type { Bytes, Content } from '../../common/index.ts';
import type { Packet } from '../../packets/index.ts';
import { readPayload } from '../content/payload.ts';
import { failingAs, isPgpError, type PgpError, pgpError } from '../errors.ts';
import { type Checkpoint, stage, startWork, type WorkOptions } from '../progress.ts';
import { readClearSigned } from './clear-signed.ts';
import { decryptData } from './encrypted-data.ts';
import { type EncryptedEnvelope, type Envelope, readEnvelope } from './envelope.ts';
import { unwrap } from './plaintext.ts';
import { keyFits } from './quick-check.ts';
import { attemptsWithKeys, attemptsWithPassphrase } from './session-keys.ts';
import { type FindPublicKeys, type Signature, verifySignatures } from './signature.ts';

export type { Signature };

export interface DecryptOptions extends WorkOptions {
  passphrase?: string;
  /** Unlocked. A locked one among them does no harm. */
  secretKeys?: Bytes[];
  findPublicKeys?: FindPublicKeys;
}

export interface Decrypted {
  content: Content;
  /** The subject inside a PGP/MIME body, as safe text. */
  subject?: string;
  /** False for data that anyone on the way could read. */
  encrypted: boolean;
  signature: Signature;
}

/** When nothing opens the message, the first of these that happened is the one to tell. */
const FAILURES = ['message-altered', 'wrong-passphrase', 'key-locked', 'unsupported-algorithm'] as const;

function explain(failures: Set<string>, { passphrases, recipients }: EncryptedEnvelope): PgpError {
  const failure = FAILURES.find((code) => failures.has(code));
  if (failure) return pgpError(failure);
  if (passphrases.length > 0) return pgpError('passphrase-needed');
  return pgpError('no-matching-key', {
    keyIds: [...new Set(recipients.map(({ keyId }) => keyId))].join(', '),
  });
}

async function open(
  envelope: EncryptedEnvelope,
  options: DecryptOptions,
  checkpoint: Checkpoint,
): Promise<Packet[]> {
  const { passphrase, secretKeys = [] } = options;
  const sources = [attemptsWithKeys(envelope, secretKeys, checkpoint)];
  if (passphrase) sources.push(attemptsWithPassphrase(envelope, passphrase, checkpoint));

  const failures = new Set<(typeof FAILURES)[number]>();
  for (const attempts of sources) {
    for await (const attempt of attempts) {
      if ('failure' in attempt) {
        failures.add(attempt.failure);
        continue;
      }
      const fits = attempt.proven || (await keyFits(envelope.data, attempt.sessionKey));
      try {
        if (fits !== false) return await decryptData(envelope.data, attempt.sessionKey, checkpoint);
      } catch (error) {
        // OpenPGP.js may have swallowed or reworded a cancellation.
        await checkpoint(0);
        if (fits && isPgpError(error)) throw error;
      }
      failures.add(fits ? 'message-altered' : 'wrong-passphrase');
    }
  }
  throw explain(failures, envelope);
}

function innerPackets(
  envelope: Envelope,
  options: DecryptOptions,
  checkpoint: Checkpoint,
): Promise<Packet[]> | Packet[] {
  if (envelope.kind === 'encrypted') return open(envelope, options, checkpoint);
  if (envelope.kind === 'unencrypted') return envelope.packets;
  if (envelope.kind === 'clear-signed') return readClearSigned(envelope.bytes);
  throw pgpError('not-a-message');
}

/**
 * Opens an encrypted, signed or plain OpenPGP message, binary or armored.
 * A bad signature does not throw: the content comes with the state `bad`, which the caller must show.
 */
export async function decrypt(bytes: Bytes, options: DecryptOptions = {}): Promise<Decrypted> {
  const checkpoint = startWork(options);
  await checkpoint(0);
  const envelope = readEnvelope(bytes);
  const plaintext = await failingAs('message-altered', async () =>
    unwrap(await innerPackets(envelope, options, stage(checkpoint, 0, 0.6)), stage(checkpoint, 0.6, 0.9)),
  );
  const { inner, ...payload } = await readPayload(plaintext.literal);
  const layers = inner ? [plaintext, inner] : [plaintext];
  const find = options.findPublicKeys ?? (async () => []);
  const signature = await verifySignatures(layers, find, stage(checkpoint, 0.9, 1));
  await checkpoint(1);
  return { ...payload, encrypted: envelope.kind === 'encrypted', signature };
}
