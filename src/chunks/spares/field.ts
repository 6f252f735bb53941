/** Arithmetic in GF(2^16). Addition and subtraction are both XOR. */

/** x^16 + x^12 + x^3 + x + 1, of which x is a generator. */
const POLYNOMIAL = 0x1100b;
const ORDER = 0xffff;

const LOG = new Uint16Array(ORDER + 1);
// Twice over, so that a sum of two logarithms needs no reduction.
const EXP = new Uint16Array(2 * ORDER);
for (let power = 0, value = 1; power < ORDER; power++) {
  EXP[power] = EXP[power + ORDER] = value;
  LOG[value] = power;
  value = value & 0x8000 ? (value << 1) ^ POLYNOMIAL : value << 1;
}

export function multiply(a: number, b: number): number {
  return a && b ? (EXP[(LOG[a] as number) + (LOG[b] as number)] as number) : 0;
}

/** `b` must not be 0. */
export function divide(a: number, b: number): number {
  return a ? (EXP[(LOG[a] as number) + ORDER - (LOG[b] as number)] as number) : 0;
}

/** The product of `point - other` over all the others, leaving out the point itself. */
export function productOfDistances(point: number, others: readonly number[]): number {
  let product = 1;
  for (const other of others) if (other !== point) product = multiply(product, point ^ other);
  return product;
}
