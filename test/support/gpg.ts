import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { toolPath } from '../../scripts/tools.ts';
import { type Input, scratchTool } from './scratch-tool.ts';

export type Gpg = ReturnType<typeof createGpg>;

/** Real GnuPG in a scratch home. Call `close` when done: it ends this home's agent and no other. */
export function createGpg() {
  const tool = scratchTool('gpg', (home) => [
    ...['--homedir', home, '--batch', '--yes', '--no-tty', '--disable-dirmngr', '--utf8-strings'],
    ...['--pinentry-mode', 'loopback', '--no-symkey-cache', '--trust-model', 'always'],
  ]);
  // The agent would otherwise spend seconds on each use of a protected key, and remember its passphrase.
  tool.file('s2k-count 65536\ndefault-cache-ttl 0\ndisable-scdaemon\n', 'gpg-agent.conf');
  // Importing a revocation fails without a trust database, which the trust model above never creates.
  tool.run(['--trust-model', 'pgp', '--import-ownertrust']);

  return {
    ...tool,
    /** `gpg -d`, with the passphrase of the message or of the key. */
    decrypt: (message: Input, passphrase = '') => tool.run(['--passphrase', passphrase, '-d'], message),
    /** `gpg -c`. */
    encryptWithPassphrase: (plaintext: Input, passphrase: string, args: string[] = []) =>
      tool.run(['--passphrase', passphrase, ...args, '-c'], plaintext),
    importKeys: (keys: Input) => tool.run(['--import'], keys),
    /** Makes a key, by default on Curve25519 with a subkey for encryption, and gives its fingerprint. */
    createKey(
      userId: string,
      {
        algorithm = 'future-default',
        usage = 'default',
        expires = 'never',
        passphrase = '',
        args = [] as string[],
      } = {},
    ) {
      const command = ['--quick-generate-key', userId, algorithm, usage, expires];
      const status = tool.text(['--status-fd', '1', '--passphrase', passphrase, ...args, ...command]);
      const fingerprint = /KEY_CREATED \w (\w+)/.exec(status)?.[1];
      if (!fingerprint) throw new Error(`gpg made no key:\n${status}`);
      return fingerprint;
    },
    publicKey: (fingerprint: string) => tool.run(['--export', fingerprint]),
    secretKey: (fingerprint: string, passphrase = '') =>
      tool.run(['--passphrase', passphrase, '--export-secret-keys', fingerprint]),
    /** The fields of each `--with-colons` record of one type, such as `pub`, `sub`, `sec` or `fpr`. */
    records: (type: string, fingerprint: string) =>
      tool
        .text(['--with-colons', ['sec', 'ssb'].includes(type) ? '-K' : '-k', fingerprint])
        .split('\n')
        .map((line) => line.split(':'))
        .filter(([recordType]) => recordType === type),
    close() {
      const gpgconf = join(dirname(toolPath('gpg')), 'gpgconf');
      spawnSync(gpgconf, ['--homedir', tool.folder, '--kill', 'gpg-agent']);
      tool.close();
    },
  };
}

/** Epoch seconds, `offset` milliseconds from now. */
export const seconds = (offset: number) => Math.floor((Date.now() + offset) / 1000);
/** Arguments that stop gpg's clock `offset` milliseconds from now. */
export const at = (offset: number) => ['--faked-system-time', `${seconds(offset)}!`];
