import { errorsFrom } from '../common/index.ts';

const SENTENCES = {
  'bad-template':
    'A template needs {chunk} exactly once, as in https://example.org/in?d={chunk}. Correct the template.',
  'bad-template-url':
    'The template is not a usable address. Check it, and put {chunk} in the path, the query or after "#".',
  'bad-length': 'The length limit must be a whole number of characters, such as 4096.',
  'limit-too-small':
    'A limit of {maxLength} characters is too small. Allow at least {minimum}, or shorten the template.',
  'too-many-links':
    'The message would take more than the limit of {limit} links. Allow at least {minimum} characters a link.',
  'bad-form': 'There is no form "{form}". Choose link, qt or armor.',
  'bad-id': 'The id does not suit this form. Pass the id that an earlier cut returned, or none.',
  'no-such-link': 'There is no link {number}. Links count from 1.',
  'no-spares-in-form': 'The {form} form has no spares. Use the link form, or ask for none.',
  'not-deliverable':
    'These links cannot be sent as requests. Use an http or https template with {chunk} before any "#" and no password.',
} as const;

export type SendErrorCode = keyof typeof SENTENCES;

export const sendError = errorsFrom(SENTENCES);
