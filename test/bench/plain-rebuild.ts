import { plainMultiply, plainSpare } from '../chunks/plain.ts';

function inverse(value) {
  let result = 1;
  // value^(2^16 - 2)
  for (let bit = 15; bit >= 0; bit--)
    result = plainMultiply(plainMultiply(result, result), bit > 0 ? value : 1);
  return result;
}

/** Recovers the first `spares.length` shards from the others, by Gaussian elimination on the spares' sums. */
export function plainRebuild(others, spares, total) {
  const blank = new Uint8Array(spares[0].length);
  const known = [...spares.map(() => blank), ...others];
  const rows = spares.map((spare, index) => {
    const number = total + 1 + index;
    const rest = plainSpare(known, number).map((byte, at) => byte ^ spare[at]);
    const elements = Array.from(
      { length: rest.length / 2 },
      (_, at) => (rest[2 * at] << 8) | rest[2 * at + 1],
    );
    return [...spares.map((_, lost) => inverse(number ^ (lost + 1))), ...elements];
  });
  for (const pivot of rows.keys()) {
    const scale = inverse(rows[pivot][pivot]);
    rows[pivot] = rows[pivot].map((element) => plainMultiply(element, scale));
    for (const [index, row] of rows.entries()) {
      if (index !== pivot)
        rows[index] = row.map((element, at) => element ^ plainMultiply(rows[pivot][at], row[pivot]));
    }
  }
  return rows.map((row) =>
    Uint8Array.from(row.slice(spares.length).flatMap((element) => [element >> 8, element & 255])),
  );
}
