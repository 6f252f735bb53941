import { describe, expect, test } from 'vitest';
import { MAX_MESSAGE_BYTES } from '../../src/common/index.ts';
import { checkTemplate, countLinks, cutLinks, split } from '../../src/send/index.ts';
import { defaultSpares } from '../../src/send/split.ts';
import { fromHex, jsonVector, noise } from '../support/samples.ts';

test.each(jsonVector('format.json').split)('the vector "$name"', async (sample) => {
  const message = fromHex(sample.messageHex);
  expect(await split(message, { ...sample, spares: sample.spare })).toEqual(sample.links);
  expect(await cutLinks(message, { ...sample, id: undefined })).toMatchObject({
    id: sample.id,
    total: sample.total,
  });
});

test('a default link carries 2,996 bytes', () => {
  expect([countLinks(2996), countLinks(2997)]).toEqual([1, 2]);
});

test('the default spares are none up to three links, then one in ten up to 32', () => {
  expect([1, 3, 4, 10, 11, 320, 5000].map(defaultSpares)).toEqual([0, 0, 1, 1, 2, 32, 32]);
});

test('a spare made later, alone, is the one that a split would have made', async () => {
  const links = await split(noise(9000), { maxLength: 400, spares: 256 });
  const { total, link } = await cutLinks(noise(9000), { maxLength: 400 });
  for (const spare of [256, 1, 40]) expect(link(total + spare)).toBe(links[total + spare - 1]);
  expect(() => link(total + 257)).toThrow(/limit of 256/);
  expect(() => link(0)).toThrow(/no link 0/);
});

test.each(['qt', 'armor'])('an id cuts the %s form the same way again', async (form) => {
  const first = await cutLinks(noise(900), { form, maxLength: 400 });
  expect((await cutLinks(noise(900), { form, maxLength: 400, id: first.id })).link(2)).toBe(first.link(2));
  expect((await cutLinks(noise(900), { form, maxLength: 400 })).id).not.toBe(first.id);
  await expect(cutLinks(noise(900), { form, id: 'x' })).rejects.toMatchObject({ code: 'bad-id' });
});

test('the template counts as a browser sends it', async () => {
  const links = await split(noise(2000), {
    maxLength: 300,
    template: 'https://bücher.example/ü ü?d={chunk}',
  });
  expect(Math.max(...links.map((link) => new URL(link).href.length))).toBeLessThanOrEqual(300);
});

describe('refusals', () => {
  test.each([
    ['empty-message', 0, {}],
    ['message-too-large', MAX_MESSAGE_BYTES + 1, {}],
    ['bad-length', 10, { maxLength: Number.NaN }],
    ['bad-form', 10, { form: 'toString' }],
    ['bad-template', 10, { template: 'https://example.org/' }],
    ['bad-template', 10, { template: '{chunk}{chunk}' }],
    ['bad-template-url', 10, { template: 'https://{chunk}.example.org/' }],
    ['bad-template-url', 10, { template: 'https://exa mple.org/{chunk}' }],
    ['limit-too-small', 10, { maxLength: -(2 ** 50) }],
    ['too-many-spares', 10, { spares: 257 }],
    ['no-spares-in-form', 10, { spares: 1, form: 'qt' }],
  ])('%s', async (code, size, options) => {
    await expect(split(new Uint8Array(size), options)).rejects.toMatchObject({ code });
  });

  test.each(['link', 'qt', 'armor'])('the %s form names the least limit that works', async (form) => {
    for (const [size, maxLength, code] of [
      [10, 30, 'limit-too-small'],
      [MAX_MESSAGE_BYTES, 400, 'too-many-links'],
    ]) {
      const error = await split(new Uint8Array(size), { form, maxLength }).catch((thrown) => thrown);
      expect(error.code).toBe(code);
      expect(countLinks(size, { form, maxLength: error.details.minimum })).toBeGreaterThan(0);
      expect(() => countLinks(size, { form, maxLength: error.details.minimum - 1 })).toThrow();
    }
  });
});

test.each([
  ['https://example.org/in?d={chunk}', { origin: 'https://example.org', deliverable: true, insecure: false }],
  ['https://example.org/#{chunk}', { origin: 'https://example.org', deliverable: false, insecure: false }],
  ['https://a:b@example.org/{chunk}', { origin: 'https://example.org', deliverable: false, insecure: false }],
  ['http://example.org:81/{chunk}', { origin: 'http://example.org:81', deliverable: true, insecure: true }],
  [
    'http://127.0.0.1.example.org/{chunk}',
    { origin: 'http://127.0.0.1.example.org', deliverable: true, insecure: true },
  ],
  ['http://localhost/{chunk}', { origin: 'http://localhost', deliverable: true, insecure: false }],
  ['http://[::1]/{chunk}', { origin: 'http://[::1]', deliverable: true, insecure: false }],
  ['note: {chunk}', { deliverable: false, insecure: false }],
])('the template %s', (template, info) => {
  expect(checkTemplate(template)).toEqual(info);
});

test('the limit holds for an address of any scheme, once it is encoded', async () => {
  const template = 'file:///Meine Bücher/reader.html#{chunk}';
  for (const link of await split(noise(3000), { template, maxLength: 300, form: 'qt' })) {
    expect(new URL(link).href.length).toBeLessThanOrEqual(300);
  }
});

test.each([['hello'], [Uint16Array.of(300)], [new ArrayBuffer(9)]])(
  'takes only bytes, not %o',
  async (input) => {
    await expect(split(input)).rejects.toThrow(TypeError);
  },
);
