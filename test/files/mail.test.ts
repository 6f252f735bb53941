import { expect, test } from 'vitest';
import { createPartReader } from '../../src/files/index.ts';
import { noise } from '../support/samples.ts';

const bodies = [noise(200), noise(300)];
const partOf = (body: Uint8Array) =>
  `--cut\nContent-Transfer-Encoding:\n\tBASE64\n${'X-Note: a\n'.repeat(40)}\n` +
  `${Buffer.from(body).toString('base64').replace(/.{76}/g, '$& \n')}\n`;

test.each(['\n', '\r\n', '\r', '\r\r\n'])('finds the bodies in pieces of any size (%j)', (lineEnd) => {
  const mail = bodies.map(partOf).join('').replaceAll('\n', lineEnd);
  for (const size of [1, 2, 7, 64, 65, mail.length]) {
    const read = createPartReader();
    const pieces = mail.match(new RegExp(`.{1,${size}}`, 'gs')) ?? [];
    expect([...pieces.flatMap((piece) => read(piece, false)), ...read('', true)]).toEqual(bodies);
  }
});
