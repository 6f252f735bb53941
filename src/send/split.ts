import { checkSpares, chunkError, type Form } from '../chunks/index.ts';
import { MAX_MESSAGE_BYTES, MAX_TOTAL } from '../common/index.ts';
import { type Plan, WRITERS } from '../forms/index.ts';
import { sendError } from './errors.ts';
import { DEFAULT_TEMPLATE, fillTemplate, templateLength } from './template.ts';

export const DEFAULT_MAX_LENGTH = 4096;

export interface LinkOptions {
  /** No link is longer, template included. 4,096 by default. */
  maxLength?: number;
  /** Any text with one `{chunk}`. Armor is not a link and ignores it. */
  template?: string;
  /** `link` by default. */
  form?: Form;
}

export interface SplitOptions extends LinkOptions {
  /** Extra links, any of which replaces any lost one. About one in ten by default; the link form only. */
  spares?: number;
}

export interface Cut {
  id: string;
  /** How many links rebuild the message. */
  total: number;
  /** Link `number`, counting from 1. Above `total` it is a spare, which costs one pass over the message. */
  link(number: number): string;
}

function planLinks(size: number, options: LinkOptions): Plan & { form: Form; template: string } {
  const { maxLength = DEFAULT_MAX_LENGTH, form = 'link' } = options;
  if (!Object.hasOwn(WRITERS, form)) throw sendError('bad-form', { form });
  if (!Number.isSafeInteger(maxLength)) throw sendError('bad-length');
  const template = form === 'armor' ? '{chunk}' : (options.template ?? DEFAULT_TEMPLATE);
  const overhead = templateLength(template);
  if (!(size >= 1)) throw chunkError('empty-message');
  if (size > MAX_MESSAGE_BYTES) throw chunkError('message-too-large', { limit: MAX_MESSAGE_BYTES });

  const planFor = (length: number) => WRITERS[form].plan(size, length - overhead);
  const plan = planFor(maxLength);
  if (plan && plan.total <= MAX_TOTAL) return { ...plan, form, template };
  let minimum = Math.max(maxLength, overhead);
  while ((planFor(minimum)?.total ?? Infinity) > MAX_TOTAL) minimum++;
  throw plan
    ? sendError('too-many-links', { limit: MAX_TOTAL, minimum })
    : sendError('limit-too-small', { maxLength, minimum });
}

/** How many links a message of `size` bytes takes, without spares. Throws whatever `cutLinks` would. */
export function countLinks(size: number, options: LinkOptions = {}): number {
  return planLinks(size, options).total;
}

/** For the link form; the others have no spares. */
export function defaultSpares(total: number): number {
  return total <= 3 ? 0 : Math.min(32, Math.ceil(total / 10));
}

/**
 * Prepares a message's links and makes each when asked. The link form always cuts a message the same way;
 * the others draw a random id unless `id` repeats an earlier one.
 */
export async function cutLinks(
  message: Uint8Array,
  options: LinkOptions & { id?: string } = {},
): Promise<Cut> {
  // A string or wider elements would be cut without complaint, into links to other bytes.
  if (message?.BYTES_PER_ELEMENT !== 1) throw new TypeError('The message must be a Uint8Array.');
  const { form, template, ...plan } = planLinks(message.length, options);
  if (options.id !== undefined && !WRITERS[form].takesId(options.id)) throw sendError('bad-id');
  const { id, token } = await WRITERS[form].cut(message, plan, options.id);
  return {
    id,
    total: plan.total,
    link(number) {
      if (!Number.isInteger(number) || number < 1) throw sendError('no-such-link', { number });
      if (number > plan.total && form !== 'link') throw sendError('no-spares-in-form', { form });
      return fillTemplate(template, token(number));
    },
  };
}

/** How many links, spares included, `split` makes of a message that needs `total`. */
export function countWithSpares(total: number, { form = 'link', spares }: SplitOptions): number {
  if (spares === undefined) return total + (form === 'link' ? defaultSpares(total) : 0);
  checkSpares(spares);
  if (spares > 0 && form !== 'link') throw sendError('no-spares-in-form', { form });
  return total + spares;
}

/** A message's links in number order, spares last. It does not encrypt. */
export async function split(message: Uint8Array, options: SplitOptions = {}): Promise<string[]> {
  const { total, link } = await cutLinks(message, options);
  return Array.from({ length: countWithSpares(total, options) }, (_, i) => link(i + 1));
}
