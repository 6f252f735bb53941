// How far a message has come. Shared by the worker, the screens and the reader page.

import { missingLinks } from '../../src/chunks/index.ts';
import type { InboxMessage, PageReport, Progress, SentMessage } from './model.ts';

export function linksAtHand({ state, total, present }: Progress): number {
  if (state === 'complete') return total;
  return total === 0 ? present.length : Math.min(total, present.length);
}

/** The data links that have not arrived. */
export function missingNumbers(progress: Progress): number[] {
  return progress.state === 'complete' ? [] : missingLinks(progress);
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

/** Changes when a message gains a link. */
export function markOf(message: InboxMessage): string {
  return `${message.key} ${message.state} ${linksAtHand(message)}`;
}

/**
 * The message that the popup should open on, if any. Two wishes meet here: a page's message should
 * be one click away, and the popup should come back where it was. So on the same page it moves only
 * for news, and never for the links that the user is pasting there themselves.
 */
export function chooseMessage(
  report: PageReport,
  last: { page: string; marks: string[] },
): InboxMessage | undefined {
  const news = report.messages.filter((message) => !message.own && !last.marks.includes(markOf(message)));
  if (news.length > 0 || report.page === last.page) return mostRelevant(news);
  return mostRelevant(report.messages.filter(({ own, state }) => !own || state === 'complete'));
}
