import type { Bytes } from '../bytes.ts';
import { POLYNOMIAL } from './field.ts';

/** A shard's bytes, padded to whole words, so that one XOR adds two field elements. */
export type Vector = Int32Array<ArrayBuffer>;

/** Views the bytes in place where their alignment allows, so treat the result as read-only. */
export function toVector(shard: Bytes): Vector {
  if (shard.byteOffset % 4 === 0 && shard.length % 4 === 0) {
    return new Int32Array(shard.buffer, shard.byteOffset, shard.length / 4);
  }
  const vector = new Int32Array(Math.ceil(shard.length / 4));
  new Uint8Array(vector.buffer).set(shard);
  return vector;
}

export function toShard(vector: Vector, length: number): Bytes {
  return new Uint8Array(vector.buffer, vector.byteOffset, length);
}

/** Adds the terms to `sum`. Four a pass, since reading and writing `sum` is half the work of one. */
export function addTo(sum: Vector, terms: readonly Vector[]): Vector {
  const words = sum.length;
  let next = 0;
  for (; next + 4 <= terms.length; next += 4) {
    const [a, b, c, d] = terms.slice(next, next + 4) as [Vector, Vector, Vector, Vector];
    for (let i = 0; i < words; i++) {
      sum[i] = (sum[i] as number) ^ (a[i] as number) ^ (b[i] as number) ^ (c[i] as number) ^ (d[i] as number);
    }
  }
  for (; next < terms.length; next++) {
    const term = terms[next] as Vector;
    for (let i = 0; i < words; i++) sum[i] = (sum[i] as number) ^ (term[i] as number);
  }
  return sum;
}

/** Multiplies every element by x: shifts left, and reduces those whose top bit fell off. */
function double(elements: DataView): void {
  for (let at = 0; at < elements.byteLength; at += 4) {
    const pair = elements.getInt32(at);
    const overflow = (pair >>> 15) & 0x00010001;
    elements.setInt32(at, ((pair & 0x7fff7fff) << 1) ^ Math.imul(overflow, POLYNOMIAL & 0xffff));
  }
}

/**
 * The sum of `factors[i] * vectors[i]`, for at least one vector.
 *
 * This is the bucket method (Pippenger's), which never multiplies an element. Vectors whose factors share
 * a byte are added up first, and Horner's rule then runs over the factors' bits. So each vector is read
 * twice and only XORed, where log tables take two scattered look-ups for each element.
 */
export function combine(vectors: readonly Vector[], factors: readonly number[]): Vector {
  const words = (vectors[0] as Vector).length;
  const sum = new Int32Array(words);
  const elements = new DataView(sum.buffer);
  for (const shift of [8, 0]) {
    const buckets: (Vector[] | undefined)[] = new Array(256);
    const put = (value: number, vector: Vector): void => {
      buckets[value] ??= [];
      buckets[value].push(vector);
    };
    for (const [i, vector] of vectors.entries()) put(((factors[i] as number) >> shift) & 0xff, vector);

    for (let bit = 128; bit >= 1; bit >>= 1) {
      const terms: Vector[] = [];
      for (let value = bit; value < 2 * bit; value++) {
        const bucket = buckets[value];
        if (!bucket) continue;
        const subtotal = bucket.length > 1 ? addTo(scratch(value, words), bucket) : (bucket[0] as Vector);
        terms.push(subtotal);
        put(value - bit, subtotal);
      }
      double(elements);
      addTo(sum, terms);
    }
  }
  return sum;
}

let pool = new Int32Array(0);

/** A zeroed vector for one bucket. Allocating these anew would cost more than the arithmetic. */
function scratch(bucket: number, words: number): Vector {
  if (pool.length < 256 * words) pool = new Int32Array(256 * words);
  return pool.subarray(bucket * words, (bucket + 1) * words).fill(0);
}
