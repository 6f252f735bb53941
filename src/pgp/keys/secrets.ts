import {
  type AnyKeyPacket,
  type AnyPacket,
  type AnySecretKeyPacket,
  type Key,
  PublicKeyPacket,
  PublicSubkeyPacket,
  SecretKeyPacket,
  SecretSubkeyPacket,
} from 'openpgp';
import type { StringToKey } from '../passphrase.ts';

export function stringToKeyOf(packet: AnyKeyPacket): StringToKey | undefined {
  return (packet as { s2k?: StringToKey | null }).s2k ?? undefined;
}

/** False for a public packet, and for GnuPG's stubs of a secret that is offline or on a smart card. */
export function hasSecret(packet: AnyKeyPacket): packet is AnySecretKeyPacket {
  return packet instanceof SecretKeyPacket && !stringToKeyOf(packet)?.type.startsWith('gnu');
}

/** The packets, of the primary key and the subkeys, that hold a secret. */
export function secretsOf(key: Key): AnySecretKeyPacket[] {
  return key
    .getKeys()
    .map(({ keyPacket }): AnyKeyPacket => keyPacket)
    .filter(hasSecret);
}

/** Whether there are secrets, and all are under a passphrase. */
export function isProtected(key: Key): boolean {
  const secrets = secretsOf(key);
  return secrets.length > 0 && secrets.every((packet) => !packet.isDecrypted());
}

/** Turns public key packets into stubs, since OpenPGP.js takes no mix of public and secret packets. */
export function withStubs(packets: AnyPacket[]): AnyPacket[] {
  return packets.map((packet) => {
    // In OpenPGP.js every kind of key packet descends from `PublicKeyPacket`.
    if (!(packet instanceof PublicKeyPacket) || 'makeDummy' in packet) return packet;
    const stub = packet instanceof PublicSubkeyPacket ? new SecretSubkeyPacket() : new SecretKeyPacket();
    Object.assign(stub, packet).makeDummy();
    return stub;
  });
}
