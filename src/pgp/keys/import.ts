import { enums } from 'openpgp';
import {
  type Bytes,
  type ErrorDetails,
  MAX_IMPORT_BYTES,
  MAX_IMPORT_KEYS,
  MAX_IMPORT_PACKETS,
  MIB,
} from '../../common/index.ts';
import { findLabelledArmors } from '../../forms/index.ts';
import { type Packet, TAG, writePackets } from '../../packets/index.ts';
import { decodeCharacters, decodeLabel } from '../../text/index.ts';
import { directSignaturesOf } from '../adapter/index.ts';
import { type PgpError, type PgpErrorCode, pgpError, toPgpError } from '../errors.ts';
import { safeUserId } from '../names.ts';
import { readPackets } from '../packets.ts';
import { startWork } from '../progress.ts';
import { isPrimaryKey, keyFromPackets, writeKey } from './parse.ts';
import { dropForgedSignatures, isReadable } from './signatures.ts';

export interface KeyFailure {
  /** The user ID that the key claims, as safe text, or else its place in the input, such as `#2`. */
  label: string;
  code: PgpErrorCode;
  details: ErrorDetails;
}

export interface FoundKeys {
  /** Binary, one key each. A secret key is as protected as it came. */
  keys: Bytes[];
  /** For `applyRevocation`. */
  revocations: Bytes[];
  failures: KeyFailure[];
}

/** The packets of one key or one revocation certificate, and what is already known to be wrong with them. */
interface Candidate {
  packets: Packet[];
  error?: PgpError;
}

/** The lowest byte that occurs in text. */
const TAB = 9;
const KEY_LABEL = /^(?:PUBLIC|PRIVATE|SECRET) KEY BLOCK$/;

function isRevocation({ tag, body }: Packet): boolean {
  return tag === TAG.signature && body[1] === enums.signature.keyRevocation;
}

function* splitKeys(bytes: Bytes): Generator<Candidate> {
  const { packets, whole } = readPackets(bytes, MAX_IMPORT_PACKETS);
  let current: Packet[] = [];
  let pastPrimary = false;
  for (const packet of packets) {
    // A key's own revocation comes before its first user ID. A later one may be another key's, joined on.
    if (isRevocation(packet) && pastPrimary) yield { packets: [packet] };
    if (current.length > 0 && isPrimaryKey(packet)) {
      yield { packets: current };
      current = [];
    }
    if (packet.tag !== TAG.signature) pastPrimary = !isPrimaryKey(packet);
    current.push(packet);
  }
  yield whole && current.length > 0
    ? { packets: current }
    : { packets: current, error: pgpError('key-damaged') };
}

function* findCandidates(input: Bytes): Generator<Candidate> {
  // Text that starts with an accented letter can pass for a packet, but not for one that begins with a version.
  const [first] = readPackets(input, MAX_IMPORT_PACKETS).packets;
  const isBinary =
    first && (isPrimaryKey(first) || first.tag === TAG.signature) && (first.body[0] ?? 0) < TAB;
  if (isBinary) return yield* splitKeys(input);
  for (const { label, guarded, decode } of findLabelledArmors(decodeCharacters(input))) {
    if (!KEY_LABEL.test(label)) continue;
    const bytes = decode();
    if (guarded) yield { packets: [], error: pgpError('revocation-guarded') };
    else if (bytes) yield* splitKeys(bytes);
    else yield { packets: [], error: pgpError('key-damaged') };
  }
}

async function take({ packets, error }: Candidate, found: FoundKeys): Promise<void> {
  if (error) throw error;
  if (packets.every(isRevocation) && packets.length <= MAX_IMPORT_KEYS) {
    found.revocations.push(...packets.map((packet) => writePackets([packet])));
    return;
  }
  const key = await keyFromPackets(packets);
  await dropForgedSignatures(key);
  const certified = key.users.some((user) => user.selfCertifications.length > 0);
  if (certified || directSignaturesOf(key).some(isReadable)) found.keys.push(writeKey(key));
  // Key servers strip the user IDs of a revoked key, which leaves just its revocation.
  else if (key.revocationSignatures.some(isReadable))
    found.revocations.push(writePackets(packets.filter(isRevocation)));
  else throw pgpError('key-not-self-signed');
}

function labelOf({ packets }: Candidate, index: number): string {
  const userId = packets.find(({ tag }) => tag === TAG.userId);
  return (userId && safeUserId(decodeLabel(userId.body))) || `#${index + 1}`;
}

/**
 * Every key and revocation certificate in a binary file, or in the armors of a text.
 * One that cannot be used becomes a failure. Throws only if there is none at all, or too much.
 */
export async function readKeys(input: Bytes): Promise<FoundKeys> {
  if (input.length > MAX_IMPORT_BYTES)
    throw pgpError('import-too-large', { limitMiB: MAX_IMPORT_BYTES / MIB });
  const candidates: Candidate[] = [];
  let packetCount = 0;
  for (const candidate of findCandidates(input)) {
    if (candidates.push(candidate) > MAX_IMPORT_KEYS)
      throw pgpError('too-many-keys', { limit: MAX_IMPORT_KEYS });
    packetCount += candidate.packets.length;
    if (packetCount > MAX_IMPORT_PACKETS) throw pgpError('too-many-packets', { limit: MAX_IMPORT_PACKETS });
  }
  if (candidates.length === 0) throw pgpError('no-key-found');

  const found: FoundKeys = { keys: [], revocations: [], failures: [] };
  const pause = startWork({});
  for (const [index, candidate] of candidates.entries()) {
    await pause(0);
    try {
      await take(candidate, found);
    } catch (error) {
      const { code, details } = toPgpError(error, 'key-damaged');
      found.failures.push({ label: labelOf(candidate, index), code, details });
    }
  }
  return found;
}
