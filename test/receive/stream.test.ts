import { expect, test } from 'vitest';
import { writeArmor } from '../../src/forms/armor/frame.ts';
import { createStreamScanner, scan } from '../../src/receive/index.ts';
import { split } from '../../src/send/index.ts';
import { framedMessage, hexOf, noise } from '../support/samples.ts';
import { through } from './channels.ts';

function scanInPieces(text: string, size: number) {
  const scanner = createStreamScanner();
  const scans = [];
  for (let at = 0; at < text.length; at += size) scans.push(scanner.push(text.slice(at, at + size)));
  scans.push(scanner.end());
  return {
    blocks: scans.flatMap(({ blocks }) => blocks),
    problems: scans.flatMap(({ problems }) => problems),
  };
}

const links = await split(noise(20_000), { maxLength: 9000 });
const text = [
  through(links[0], [['quotedPrintable', 0]]),
  links[1].slice(0, 6000),
  'Some words between. '.repeat(400),
  ...(await split(noise(9000), { form: 'qt', maxLength: 7000 })),
  ...(await split(framedMessage(9000), { form: 'armor', maxLength: 7000 })),
  links[2],
].join('\n');

test.each([97, 1000, 4096, 30_000])('pieces of %i characters give what the whole text gives', (size) => {
  expect(scanInPieces(text, size)).toEqual(scan(text));
});

test('a link is returned as soon as its last character arrives', () => {
  const scanner = createStreamScanner();
  expect(scanner.push(links[0].slice(0, -1))).toEqual({ blocks: [], problems: [] });
  expect(scanner.push(links[0].slice(-1)).blocks).toHaveLength(1);
});

test('an armor of megabytes arrives whole', () => {
  const message = framedMessage(2_000_000);
  const { blocks, problems } = scanInPieces(writeArmor(message), 65_536);
  expect(problems).toEqual([]);
  expect(blocks.map(({ shard }) => hexOf(shard) === hexOf(message))).toEqual([true]);
});

test('after an armor that never ends, a pause brings the next link out', () => {
  const scanner = createStreamScanner();
  scanner.push(writeArmor(framedMessage(900_000)).slice(0, -100));
  expect([...scanner.push(`\n${links[0]}\n`).blocks, ...scanner.poll().blocks]).toHaveLength(1);
});
