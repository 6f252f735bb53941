import { ChunklinkError } from '../errors.ts';

/** Turns a table of sentences by code into a maker of errors, which demands each sentence's own details. */
export function errorsFrom<Table extends Record<string, (details: never) => string>>(sentences: Table) {
  return <Code extends keyof Table & string>(code: Code, ...[details]: Parameters<Table[Code]>) =>
    new ChunklinkError(code, (sentences[code] as Table[Code])(details as never), details);
}
