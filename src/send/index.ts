// A message to links, and their delivery as GET requests.

export { type DeliverOptions, type Delivery, deliver, mayBeTooLong, SAFE_QUERY_CHARS } from './deliver.ts';
export { type SendErrorCode, sendError } from './errors.ts';
export { aroundLinks, LINKS_ELEMENT_ID } from './saved-page.ts';
export type { Cut } from './split.ts';
export {
  countLinks,
  countWithSpares,
  cutLinks,
  DEFAULT_MAX_LENGTH,
  type SplitOptions,
  split,
} from './split.ts';
export { checkTemplate, DEFAULT_TEMPLATE } from './template.ts';
