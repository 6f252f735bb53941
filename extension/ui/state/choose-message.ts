import type { InboxMessage, PageReport } from '../../model.ts';
import { linksAtHand, mostRelevant } from '../../progress.ts';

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
