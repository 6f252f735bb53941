// How far a message has come. Shared by the worker, the screens and the reader page.
import type { InboxMessage, Progress, SentMessage } from './model.ts';

export function linksAtHand({ state, total, present }: Progress): number {
  if (state === 'complete') return total;
  return total === 0 ? present.length : Math.min(total, present.length);
}

/** The data links that have not arrived. Without a total, only the gaps can be known. */
export function missingNumbers({ state, total, present }: Progress): number[] {
  if (state === 'complete') return [];
  const atHand = new Set(present);
  const last = total || (present.at(-1) ?? 0);
  return Array.from({ length: last }, (_, index) => index + 1).filter((number) => !atHand.has(number));
}

/** The message that the user most likely came for: unread before read or sent, whole before partial, new before old. */
export function mostRelevant<Message extends InboxMessage>(
  messages: readonly Message[],
): Message | undefined {
  const rank = (message: Message): number => {
    if (message.openedAt || message.own) return 1;
    if (message.state === 'complete') return 3;
    return message.present.length > 0 ? 2 : 0;
  };
  // Among equals, the one further down the page is the newer one in a chat.
  return messages.toSorted((a, b) => rank(a) - rank(b) || a.updatedAt - b.updatedAt).at(-1);
}

export function linkNumbers({ total, spares }: SentMessage): number[] {
  return Array.from({ length: total + spares }, (_, index) => index + 1);
}

export function nextUncopied(sent: SentMessage): number | undefined {
  const copied = new Set(sent.copied);
  return linkNumbers(sent).find((number) => !copied.has(number));
}
