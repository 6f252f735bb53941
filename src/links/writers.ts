import { v4, validate } from 'uuid';
import type { Form } from '../chunks/block.ts';
import { cutBlocks } from '../chunks/cut.ts';
import { MAX_SHARD_BYTES } from '../chunks/limits.ts';
import { FRAME_OVERHEAD, MIN_SHARD_BYTES, writeFrame } from '../chunks/link-frame.ts';
import { QT_OVERHEAD, writeQtFrame } from '../chunks/qt-frame.ts';
import { writeArmor } from './armor.ts';
import { byteCount, encodeBase62 } from './base62.ts';
import { encodeBase64 } from './base64.ts';
import { linkError } from './errors.ts';
import { MARKER } from './finding.ts';

export interface Plan {
  /** The most message bytes that one token may carry. */
  room: number;
  total: number;
}

/** How one form turns a message into tokens. */
interface Writer {
  /** The plan for tokens of at most `length` characters, or undefined if they could carry nothing. */
  plan(size: number, length: number): Plan | undefined;
  cut(message: Uint8Array, plan: Plan, id?: string): Promise<{ id: string; token(number: number): string }>;
}

const pieceOf = (message: Uint8Array, { room }: Plan, number: number) =>
  new Uint8Array(message.subarray((number - 1) * room, number * room));

const link: Writer = {
  plan(size, length) {
    const fits = Math.min(byteCount(Math.max(0, length - MARKER.length)) - FRAME_OVERHEAD, MAX_SHARD_BYTES);
    const room = fits - (fits % 2);
    return room >= MIN_SHARD_BYTES ? { room, total: Math.ceil(size / room) } : undefined;
  },
  async cut(message, { total }) {
    const { id, block } = await cutBlocks(message, total);
    return { id, token: (number) => MARKER + encodeBase62(writeFrame(block(number))) };
  },
};

const qt: Writer = {
  plan(size, length) {
    const room = Math.floor((length * 3) / 4) - QT_OVERHEAD;
    // As Qt writers count: an exact multiple ends with an empty block.
    return room >= 1 ? { room, total: Math.floor(size / room) + 1 } : undefined;
  },
  async cut(message, plan, id = v4()) {
    if (!validate(id)) throw linkError('bad-id');
    const token = (number: number): string =>
      encodeBase64(writeQtFrame({ id, number, total: plan.total, shard: pieceOf(message, plan, number) }))
        .replaceAll('+', '-')
        .replaceAll('/', '_')
        .replaceAll('=', '');
    return { id, token };
  },
};

const armor: Writer = {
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
  async cut(message, plan, id = v4().replaceAll('-', '')) {
    if (!/^[0-9A-Za-z]{32}$/.test(id)) throw linkError('bad-id');
    return {
      id,
      token: (number) => writeArmor(pieceOf(message, plan, number), { id, number, total: plan.total }),
    };
  },
};

export const WRITERS: Record<Form, Writer> = { link, qt, armor };
