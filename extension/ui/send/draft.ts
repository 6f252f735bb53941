import { generatePassphrase, type Job, type StoredKey } from '../../shared/index.ts';
import { dismissJob } from '../state/jobs.ts';
import { go, setRoute } from '../state/navigation.ts';
import { remembered } from '../state/remembered.ts';
import { ask } from '../state/worker.ts';

export interface Draft {
  protection: 'passphrase' | 'contacts';
  generated: string;
  /** Absent while the generated passphrase is in use. */
  typed?: string;
  recipients: string[];
  toSelf: boolean;
  alsoPassphrase: boolean;
  sign: boolean;
  /** Which of several own keys signs and gets the copy. */
  ownKey?: string;
  /** The links that were made of this draft, if it is unchanged since. */
  sentId?: string;
}

function emptyDraft(): Draft {
  const options = { toSelf: true, alsoPassphrase: false, sign: false };
  return { protection: 'passphrase', generated: generatePassphrase(), recipients: [], ...options };
}

export const draft = remembered('draft', emptyDraft());
export const draftText = remembered('draft-text', '');

export function changeDraft(changes: Partial<Draft> = {}): void {
  // Once changed, a draft that was sent is another message, perhaps for someone else.
  const generated = draft.value.sentId ? generatePassphrase() : draft.value.generated;
  draft.value = { ...draft.value, generated, ...changes, sentId: undefined };
  dismissJob('encrypt');
}

export function setDraftText(text: string): void {
  draftText.value = text;
  changeDraft();
}

/** Undefined when the message goes to keys alone. */
export function draftPassphrase({ protection, alsoPassphrase, typed, generated }: Draft): string | undefined {
  return protection === 'passphrase' || alsoPassphrase ? (typed ?? generated) : undefined;
}

/** Starts a new message. A draft that has not been made into links is never thrown away. */
export function startMessage(choices: Partial<Draft> = {}): void {
  if (draft.value.sentId) {
    draft.value = emptyDraft();
    draftText.value = '';
    void ask('removeDraftFiles', {});
  }
  changeDraft(choices);
  go({ screen: 'compose' });
}

export function addToDraft(text: string): void {
  startMessage();
  setDraftText(draftText.value === '' ? text : `${draftText.value}\n\n${text}`);
}

/** Moves the Send tab on to the links when the worker has made them, whenever that was. */
export function takeFinishedMessage(job: Job | undefined): void {
  if (job?.state !== 'done') return;
  draft.value = { ...draft.peek(), sentId: job.subject };
  setRoute({ screen: 'links', id: job.subject });
  dismissJob('encrypt');
}

export const usableOwnKeys = (keys: StoredKey[]): StoredKey[] =>
  keys.filter((key) => key.secret && (key.canSign || !key.cannotEncrypt));

export function ownKeyOf(keys: StoredKey[]): StoredKey | undefined {
  const own = usableOwnKeys(keys);
  return own.find(({ fingerprint }) => fingerprint === draft.value.ownKey) ?? own[0];
}

/** The fingerprints that the draft is encrypted to, the user's own included. */
export function recipientsOf(keys: StoredKey[]): string[] {
  const { protection, recipients, toSelf } = draft.value;
  if (protection !== 'contacts') return [];
  const own = toSelf ? ownKeyOf(keys) : undefined;
  return [...new Set(own && !own.cannotEncrypt ? [...recipients, own.fingerprint] : recipients)];
}
