import {
  type AnyPacket,
  type Key,
  PacketList,
  PrivateKey,
  PublicKeyPacket,
  PublicSubkeyPacket,
  SecretKeyPacket,
  SecretSubkeyPacket,
  SignaturePacket,
  UserAttributePacket,
} from 'openpgp';
import {
  type Bytes,
  MAX_IMPORT_PACKETS,
  MAX_KEY_BYTES,
  MAX_KEY_PARTS,
  MAX_KEY_SIGNATURES,
  MIB,
} from '../../common/index.ts';
import { type Packet, TAG } from '../../packets/index.ts';
import { asSecretPacket, ExactUserIdPacket, isCausedBy, readInto } from '../adapter/index.ts';
import { pgpError, toPgpError } from '../errors.ts';
import { readPackets } from '../packets.ts';
import { hasSecret } from './secrets.ts';
import { acceptWithoutUserId } from './signatures.ts';

const PACKET_CLASSES: Partial<Record<number, new () => AnyPacket>> = {
  [TAG.publicKey]: PublicKeyPacket,
  [TAG.secretKey]: SecretKeyPacket,
  [TAG.publicSubkey]: PublicSubkeyPacket,
  [TAG.secretSubkey]: SecretSubkeyPacket,
  [TAG.userId]: ExactUserIdPacket,
  [TAG.userAttribute]: UserAttributePacket,
  [TAG.signature]: SignaturePacket,
};

export function isPrimaryKey({ tag }: Packet): boolean {
  return tag === TAG.publicKey || tag === TAG.secretKey;
}

function checkLimits(packets: Packet[]): void {
  const signatures = packets.filter(({ tag }) => tag === TAG.signature).length;
  if (signatures > MAX_KEY_SIGNATURES)
    throw pgpError('key-too-many-signatures', { limit: MAX_KEY_SIGNATURES });
  if (packets.length - signatures - 1 > MAX_KEY_PARTS) {
    throw pgpError('key-too-many-parts', { limit: MAX_KEY_PARTS });
  }
  if (packets.reduce((sum, { body }) => sum + body.length, 0) > MAX_KEY_BYTES) {
    throw pgpError('key-too-large', { limitMiB: MAX_KEY_BYTES / MIB });
  }
}

/** Passes over a signature that cannot be read, and over such a subkey or user ID with its signatures. */
async function parsePackets(packets: Packet[]): Promise<AnyPacket[]> {
  const parsed: AnyPacket[] = [];
  let skipping = false;
  for (const packet of packets) {
    const PacketClass = PACKET_CLASSES[packet.tag];
    if (!PacketClass) throw pgpError('key-damaged');
    if (packet.tag !== TAG.signature) skipping = false;
    if (skipping) continue;
    try {
      parsed.push(await readInto(new PacketClass(), packet.body));
    } catch (error) {
      const unsupported = isCausedBy(error, 'unsupported');
      if (isPrimaryKey(packet)) throw toPgpError(error, unsupported ? 'key-unsupported' : 'key-damaged');
      if (packet.tag === TAG.secretSubkey && !unsupported) throw toPgpError(error, 'key-damaged');
      skipping = packet.tag !== TAG.signature;
    }
  }
  return parsed;
}

/** A key from any mix of public and secret packets. It is private exactly when it holds a secret. */
export function assembleKey(packets: AnyPacket[]): Key {
  const list = new PacketList<AnyPacket>();
  list.push(...packets.map(asSecretPacket));
  const key = new PrivateKey(list);
  return acceptWithoutUserId(
    key.getKeys().some(({ keyPacket }) => hasSecret(keyPacket)) ? key : key.toPublic(),
  );
}

/** The packets of exactly one key, within the limits. No signature is checked yet. */
export async function keyFromPackets(packets: Packet[]): Promise<Key> {
  const [first, ...rest] = packets;
  if (!first || !isPrimaryKey(first)) throw pgpError('no-key-found');
  if (rest.some(isPrimaryKey)) throw pgpError('different-keys');
  checkLimits(packets);
  return assembleKey(await parsePackets(packets));
}

export async function parseKey(bytes: Bytes): Promise<Key> {
  const { packets, whole } = readPackets(bytes, MAX_IMPORT_PACKETS);
  if (!whole) throw pgpError('key-damaged');
  return keyFromPackets(packets);
}

export async function parseSecretKey(bytes: Bytes): Promise<PrivateKey> {
  const key = await parseKey(bytes);
  if (!key.isPrivate()) throw pgpError('not-a-secret-key');
  return key;
}

export function writeKey(key: Key): Bytes {
  return key.write() as Bytes;
}
