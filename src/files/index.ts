// Turns a file into the text that is to be scanned.
export { textOfFile } from './decode.ts';
export { createPartReader } from './mail.ts';
