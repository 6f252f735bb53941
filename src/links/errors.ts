import { errorsFrom } from '../chunks/errors-from.ts';
import { MAX_INPUT_CHARS } from './limits.ts';

const tooLarge = ({ limit }: { limit: number }) =>
  `The text is over the limit of ${limit} characters. Read it in smaller parts.`;

const SENTENCES = {
  'bad-template': () =>
    'A template needs {chunk} exactly once, as in https://example.org/in?d={chunk}. Correct the template.',
  'bad-template-url': () =>
    'The template is not a usable address. Check it, and put {chunk} in the path, the query or after "#".',
  'bad-length': () => 'The length limit must be a whole number of characters, such as 4096.',
  'limit-too-small': ({ maxLength, minimum }: { maxLength: number; minimum: number }) =>
    `A limit of ${maxLength} characters is too small. Allow at least ${minimum}, or shorten the template.`,
  'too-many-links': ({ limit, minimum }: { limit: number; minimum: number }) =>
    `The message would take more than the limit of ${limit} links. Allow at least ${minimum} characters a link.`,
  'bad-form': ({ form }: { form: string }) => `There is no form "${form}". Choose link, qt or armor.`,
  'bad-id': () => 'The id does not suit this form. Pass the id that an earlier cut returned, or none.',
  'no-such-link': ({ number }: { number: number }) => `There is no link ${number}. Links count from 1.`,
  'no-spares-in-form': ({ form }: { form: string }) =>
    `The ${form} form has no spares. Use the link form, or ask for none.`,
  'input-too-large': tooLarge,
  'not-deliverable': () =>
    'These links cannot be sent as requests. Use an http or https template with {chunk} before any "#" and no password.',
};

/** Only `join` throws these. */
const JOIN_SENTENCES = {
  'no-links': () => 'There are no links in this text. Check that it holds them whole, as they were sent.',
  'no-such-message': ({ id }: { id: string }) =>
    `No message here has the id ${id}. Check the id, or leave it out.`,
  'several-messages': ({ count, list }: { count: number; list: string }) =>
    `${count} messages are complete. Choose one by its id:\n  ${list}`,
  // These three are worded link by link, in explain.ts.
  damaged: ({ reasons }: { reasons: string }) => reasons,
  incomplete: ({ reasons }: { reasons: string }) => reasons,
  conflict: ({ reasons }: { reasons: string }) => reasons,
};

export type LinkErrorCode = keyof typeof SENTENCES;
export type JoinErrorCode = keyof typeof JOIN_SENTENCES;

export const linkError = /* @__PURE__ */ errorsFrom(SENTENCES);
export const joinError = /* @__PURE__ */ errorsFrom(JOIN_SENTENCES);

/** The scanner's one error, made apart so that the scanner bundles without the other sentences. */
export const inputTooLarge = () =>
  errorsFrom({ 'input-too-large': tooLarge })('input-too-large', { limit: MAX_INPUT_CHARS });
