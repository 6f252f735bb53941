/** The values that an error's sentence mentions, so that a user interface can word it anew. */
export type ErrorDetails = Readonly<Record<string, string | number>>;

/** A refusal that the caller can act on. `code` is stable across releases; `message` is not. */
export class ChunklinkError<Code extends string = string> extends Error {
  override readonly name = 'ChunklinkError';
  readonly code: Code;
  readonly details: ErrorDetails;

  constructor(code: Code, message: string, details: ErrorDetails = {}, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.details = details;
  }
}

type Fields<Sentence> = Sentence extends `${string}{${infer Field}}${infer Rest}`
  ? Exclude<Field, 'chunk'> | Fields<Rest>
  : never;

/** What has to be passed to fill a sentence: nothing, or a value for each of its fields. */
export type DetailsFor<Sentence> = [Fields<Sentence>] extends [never]
  ? []
  : [Record<Fields<Sentence>, string | number> & ErrorDetails];

type ErrorMaker<Table> = <Code extends keyof Table & string>(
  code: Code,
  ...details: DetailsFor<Table[Code]>
) => ChunklinkError<Code>;

/**
 * Turns a table of sentences by code into a maker of errors. Each `{name}` in a sentence is a field of the
 * error's `details`, which the compiler then demands. `{chunk}` stands for itself.
 */
export function errorsFrom<const Table extends Record<string, string>>(sentences: Table): ErrorMaker<Table> {
  return (code, ...given) => {
    const details: ErrorDetails = given[0] ?? {};
    return new ChunklinkError(code, fillIn(sentences[code] as string, details), details);
  };
}

function fillIn(sentence: string, details: ErrorDetails): string {
  return sentence.replace(/\{(\w+)\}/g, (field, name: string) => String(details[name] ?? field));
}
