/** The format's arithmetic written as plainly as it is defined, to test and to time the fast versions against. */

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

export function plainBase62(bytes: Uint8Array) {
  let text = '';
  for (let at = 0; at < bytes.length; at += 32) {
    const group = Buffer.from(bytes.subarray(at, at + 32));
    let value = BigInt(`0x${group.toString('hex')}`);
    let digits = '';
    while (62n ** BigInt(digits.length) < 256n ** BigInt(group.length)) {
      digits = ALPHABET[Number(value % 62n)] + digits;
      value /= 62n;
    }
    text += digits;
  }
  return text;
}

/** Shift and add. */
export function plainMultiply(a: number, b: number) {
  let product = 0;
  for (let bit = 15; bit >= 0; bit--) {
    product = product & 0x8000 ? (product << 1) ^ 0x1100b : product << 1;
    if ((b >> bit) & 1) product ^= a;
  }
  return product;
}

const LOG = new Uint16Array(65536);
const EXP = new Uint16Array(2 * 65535);
for (let power = 0, value = 1; power < 65535; power++, value = plainMultiply(value, 2)) {
  EXP[power] = EXP[power + 65535] = value;
  LOG[value] = power;
}

/** Spare `number` of these data shards, by log tables, one element at a time. */
export function plainSpare(shards: readonly Uint8Array[], number: number) {
  const spare = new Uint8Array(shards[0].length);
  for (const [i, shard] of shards.entries()) {
    const inverse = 65535 - LOG[number ^ (i + 1)];
    for (let at = 0; at < shard.length; at += 2) {
      const element = (shard[at] << 8) | shard[at + 1];
      const term = element && EXP[LOG[element] + inverse];
      spare[at] ^= term >> 8;
      spare[at + 1] ^= term;
    }
  }
  return spare;
}
