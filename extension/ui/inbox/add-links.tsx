import type { JSX } from 'preact';
import { refusal, toError } from '../../errors.ts';
import { t } from '../../i18n.ts';
import { SLICE_SIZE } from '../../limits.ts';
import { type Intake, PRIVATE_PREFIX } from '../../model.ts';
import { joinApart, slices } from '../../slices.ts';
import { PasteBox } from '../parts/paste-box.tsx';
import { announce } from '../parts/status.tsx';
import { go, isPrivate, pickElsewhere, remarks, route } from '../state/place.ts';
import { remembered } from '../state/remembered.ts';
import { ask } from '../state/worker.ts';

const pastedText = remembered('pasted-text', '');

/** A text that is too long for one message to the worker is boiled down to its tokens first. */
async function inSlices(text: string): Promise<string[]> {
  if (text.length <= SLICE_SIZE) return [text];
  const { findTokens } = await import('../../../src/links/scan.ts');
  return Array.from(slices(findTokens(text)), joinApart);
}

async function addLinks(text: string, source: 'pasted' | 'file'): Promise<boolean> {
  // A link that was clicked in a private window is shown in a normal one.
  const isForPrivate =
    isPrivate.value || (route.value.screen === 'message' && route.value.key.startsWith(PRIVATE_PREFIX));
  const intakes: Intake[] = [];
  for (const slice of await inSlices(text))
    intakes.push(await ask('addLinks', { text: slice, source, isPrivate: isForPrivate }));
  const [key, ...otherKeys] = new Set(intakes.flatMap(({ keys }) => keys));
  const problems = intakes.findLast((intake) => intake.problems.length > 0)?.problems ?? [];
  const failure = intakes.find((intake) => intake.refusal)?.refusal;

  remarks.value = { problems };
  if (failure) throw toError(failure);
  if (!key && problems.length === 0) throw refusal('no-links');
  announce(t('paste_added', { count: intakes.reduce((sum, { added }) => sum + added, 0) }));
  go(key && otherKeys.length === 0 ? { screen: 'message', key } : { screen: 'inbox' }, { problems });
  return key !== undefined;
}

export function AddLinks(): JSX.Element {
  return <PasteBox text={pastedText} onText={addLinks} pickElsewhere={pickElsewhere} />;
}
