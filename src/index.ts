// The public API. Whatever is exported here has to keep working in every later release.

export type { Block, Form } from './chunks/index.ts';
export { ChunklinkError, type Content } from './common/index.ts';
export {
  type Decrypted,
  type DecryptOptions,
  decrypt,
  type EncryptOptions,
  encrypt,
  type KeyFile,
} from './encryption.ts';
export type { Problem } from './forms/index.ts';
export {
  type Addition,
  type Assembler,
  type AssemblerOptions,
  createAssembler,
  type JoinOptions,
  join,
  type Progress,
  type Scan,
  scan,
} from './receive/index.ts';
export { type DeliverOptions, type Delivery, deliver, type SplitOptions, split } from './send/index.ts';
