import { refusal, toFailure } from '../../errors.ts';
import type { Errand } from '../../model.ts';
import { mostRelevant } from '../../progress.ts';
import { takeText } from '../inbox/intake.ts';
import type { Origin } from '../inbox/quota.ts';
import { findMessages } from '../inbox/shelf.ts';

/** Adds the links in a text, and says where to show the user the result. */
export async function errandForText(text: string, origin: Origin): Promise<Errand> {
  try {
    const { keys, problems, refusal: failure } = await takeText(text, origin);
    const message = mostRelevant(await findMessages(keys));
    if (message) return { route: { screen: 'message', key: message.key }, problems, failure };
    if (!failure && problems.length === 0) throw refusal('no-links');
    return { route: { screen: 'inbox' }, problems, failure };
  } catch (error) {
    return { route: { screen: 'inbox' }, failure: toFailure(error) };
  }
}
