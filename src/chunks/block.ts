import type { Bytes } from '../bytes.ts';

/** How a block is written: as a Chunklink token, as a Qt `QDataStream` frame, or as OpenPGP armor. */
export type Form = 'link' | 'qt' | 'armor';

/** One piece of a message, as plain data that survives structured cloning. */
export interface Block {
  form: Form;
  id: string;
  /** Counts from 1. In the link form, a number above `total` is a spare. */
  number: number;
  /** How many blocks rebuild the message; 0 where the form does not tell. */
  total: number;
  /** The message's length in bytes; 0 where the form does not tell. */
  size: number;
  shard: Bytes;
}

/** What a block says about itself, without its bytes. */
export type BlockHeader = Omit<Block, 'shard'>;

/** Blocks belong to one message exactly when their keys are equal. A key is safe as a file name. */
export function messageKey({ form, id, total, size }: Pick<Block, 'form' | 'id' | 'total' | 'size'>): string {
  return `${form}.${id}.${total}.${size}`;
}
