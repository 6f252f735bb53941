import type { Bytes } from '../../common/index.ts';
import { HIDDEN_KEY_ID, readEnvelope } from './envelope.ts';

export type Inspection =
  | {
      kind: 'encrypted';
      /** Whether a passphrase can open it. */
      passphrase: boolean;
      /** The named recipients, as 16 upper-case hex digits each. */
      keyIds: string[];
      hiddenRecipients: boolean;
    }
  | { kind: 'unencrypted' }
  | { kind: 'public-key' }
  | { kind: 'secret-key' }
  | { kind: 'unknown' };

/**
 * Says what the bytes are and what would open them, without decrypting or decompressing.
 * Throws for a message that is past a limit, cut short, or without integrity protection.
 */
export async function inspect(bytes: Bytes): Promise<Inspection> {
  const envelope = readEnvelope(bytes);
  if (envelope.kind === 'clear-signed') return { kind: 'unencrypted' };
  if (envelope.kind !== 'encrypted') return { kind: envelope.kind };
  const keyIds = new Set(envelope.recipients.map(({ keyId }) => keyId));
  const hiddenRecipients = keyIds.delete(HIDDEN_KEY_ID);
  return {
    kind: 'encrypted',
    passphrase: envelope.passphrases.length > 0,
    keyIds: [...keyIds],
    hiddenRecipients,
  };
}
