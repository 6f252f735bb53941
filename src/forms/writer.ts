import type { Bytes } from '../common/index.ts';

export interface Plan {
  /** The most message bytes that one token may carry. */
  room: number;
  total: number;
}

/** How one form turns a message into tokens. */
export interface Writer {
  /** The plan for tokens of at most `length` characters, or undefined if they could carry nothing. */
  plan(size: number, length: number): Plan | undefined;
  /** Whether an id that the caller gives suits the form. */
  takesId(id: string): boolean;
  cut(message: Uint8Array, plan: Plan, id?: string): Promise<{ id: string; token(number: number): string }>;
}

/** What token `number` carries, in a form without spares. */
export const pieceOf = (message: Uint8Array, { room }: Plan, number: number): Bytes =>
  new Uint8Array(message.subarray((number - 1) * room, number * room));
