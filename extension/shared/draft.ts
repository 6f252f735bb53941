import { generatePassphrase } from './passphrase.ts';

export interface Draft {
  protection: 'passphrase' | 'contacts';
  generated: string;
  /** Absent while the generated passphrase is in use. */
  typed?: string;
  /** The typed passphrase is that of a received message. It is then kept apart, and only until the lock. */
  isReply?: boolean;
  recipients: string[];
  toSelf: boolean;
  alsoPassphrase: boolean;
  sign: boolean;
  /** Which of several own keys signs and gets the copy. */
  ownKey?: string;
  /** The links that were made of this draft, if it is unchanged since. */
  sentId?: string;
}

export function emptyDraft(): Draft {
  const options = { toSelf: true, alsoPassphrase: false, sign: false };
  return { protection: 'passphrase', generated: generatePassphrase(), recipients: [], ...options };
}
