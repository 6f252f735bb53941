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
