import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Input, scratchTool } from './scratch-tool.ts';

export type Sqop = ReturnType<typeof createSqop>;

/** Sequoia's stateless command line, with keys and passphrases as values. Call `close` when done. */
export function createSqop() {
  const tool = scratchTool('sqop');
  const option = (name: string, value?: Input) => (value === undefined ? [] : [name, tool.file(value)]);
  let reports = 0;

  return {
    ...tool,
    /** A binary secret key, unprotected unless a passphrase is given. */
    createKey: (userId: string, passphrase?: string) =>
      tool.run(['generate-key', '--no-armor', ...option('--with-key-password', passphrase), userId]),
    publicKey: (secretKey: Input) => tool.run(['extract-cert', '--no-armor'], secretKey),
    encrypt: (plaintext: Input, using: { recipients?: Input[]; passphrase?: string; signer?: Input }) =>
      tool.run(
        [
          ...['encrypt', '--no-armor', ...option('--with-password', using.passphrase)],
          ...option('--sign-with', using.signer),
          ...(using.recipients ?? []).map((key) => tool.file(key)),
        ],
        plaintext,
      ),
    /** `verifications` has a line with the fingerprints of each good signature by `signer`. */
    decrypt(
      message: Input,
      using: { secretKey?: Input; keyPassphrase?: string; passphrase?: string; signer?: Input },
    ) {
      const report = join(tool.folder, `verifications-${++reports}`);
      const bytes = tool.run(
        [
          ...['decrypt', ...option('--with-password', using.passphrase)],
          ...option('--with-key-password', using.keyPassphrase),
          ...(using.signer ? ['--verify-out', report, ...option('--verify-with', using.signer)] : []),
          ...(using.secretKey ? [tool.file(using.secretKey)] : []),
        ],
        message,
      );
      return { bytes, verifications: using.signer ? readFileSync(report, 'utf8') : '' };
    },
  };
}
