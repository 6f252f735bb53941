import crc24 from 'crc/calculators/crc24';
import { v4 } from 'uuid';
import type { Block } from '../../chunks/index.ts';
import { encodeBase64 } from '../../text/index.ts';
import { pieceOf, type Writer } from '../writer.ts';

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

export const armorWriter: Writer = {
  plan(size, length) {
    // The part numbers take room and the room decides their width, so try each width in turn.
    for (let widest = 9; ; widest = widest * 10 + 9) {
      const empty = writeArmor(new Uint8Array(), { id: '0'.repeat(32), number: widest, total: widest });
      const free = length - empty.length;
      // Each line is 64 digits and its line end.
      const room = 3 * Math.floor((free - Math.ceil(free / 65)) / 4);
      if (room < 1) return undefined;
      const total = Math.ceil(size / room);
      if (total <= widest) return { room, total };
    }
  },
  takesId: (id) => /^[0-9A-Za-z]{32}$/.test(id),
  async cut(message, plan, id = v4().replaceAll('-', '')) {
    return {
      id,
      token: (number) => writeArmor(pieceOf(message, plan, number), { id, number, total: plan.total }),
    };
  },
};
