import crc24 from 'crc/calculators/crc24';
import type { Block } from '../chunks/block.ts';
import { encodeBase64 } from './base64.ts';

export type Part = Pick<Block, 'id' | 'number' | 'total'>;

/** The four digits after an armor's last `=` (RFC 4880, section 6.1). */
export function armorChecksum(bytes: Uint8Array): string {
  const crc = crc24(bytes);
  return encodeBase64(Uint8Array.of(crc >> 16, crc >> 8, crc));
}

/** An ordinary armor, or one part of a multi-part armor (RFC 4880, section 6.2). A total of 0 is left out. */
export function writeArmor(bytes: Uint8Array, part?: Part, checksum = armorChecksum(bytes)): string {
  const title = `PGP MESSAGE${part ? `, PART ${part.number}${part.total ? `/${part.total}` : ''}` : ''}`;
  const headers = part ? `MessageID: ${part.id}\n` : '';
  const lines = encodeBase64(bytes).replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${title}-----\n${headers}\n${lines}=${checksum}\n-----END ${title}-----`;
}
