import { LockOpen } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Bytes } from '../../src/common/index.ts';
import { decrypt, inspect } from '../../src/pgp/index.ts';
import {
  Button,
  FailureNotice,
  Form,
  OpenedMessage,
  PassphraseField,
  useAction,
} from '../components/index.ts';
import { describeParts, type Opened, type PartData, partsOf, refusal, t } from '../shared/index.ts';

/** Whether the message takes a passphrase. Throws for what only the extension can open. */
async function needsPassphrase(body: Bytes): Promise<boolean> {
  const outside = await inspect(body);
  if (outside.kind === 'unknown') throw refusal('not-openpgp');
  if (outside.kind === 'unencrypted') return false;
  if (outside.kind !== 'encrypted' || !outside.passphrase) throw refusal('reader-has-no-keys');
  return true;
}

/** Shows its children above the passphrase field, until the message is open. */
export function Opening({ body, children }: { body: Bytes; children: ComponentChildren }): JSX.Element {
  const opening = useAction();
  const [isLocked, setLocked] = useState<boolean>();
  const [passphrase, setPassphrase] = useState('');
  const [result, setResult] = useState<{ opened: Opened; data: PartData[] }>();
  useEffect(() => void opening.run(async () => setLocked(await needsPassphrase(body))), [body]);

  async function open(): Promise<void> {
    const { content, ...outcome } = await decrypt(body, { passphrase: passphrase || undefined });
    const data = partsOf(content);
    setResult({ data, opened: { ...outcome, parts: describeParts(data) } });
    setPassphrase('');
  }

  if (result)
    return (
      <OpenedMessage
        opened={result.opened}
        read={async (index) => result.data[index]?.bytes ?? new Uint8Array()}
      />
    );
  return (
    <Form onSubmit={() => opening.isBusy || opening.run(open)}>
      {children}
      {isLocked && (
        <PassphraseField
          label={t('passphrase')}
          value={passphrase}
          hasFocus
          isRefused={opening.failure !== undefined}
          onChange={setPassphrase}
        />
      )}
      <FailureNotice failure={opening.failure} />
      {isLocked !== undefined && (
        <Button kind="primary" icon={LockOpen} isBusy={opening.isBusy}>
          {t(opening.isBusy ? 'decrypting' : 'open')}
        </Button>
      )}
    </Form>
  );
}
