import browser from 'webextension-polyfill';
import { announceChange } from '../../platform/index.ts';
import { type InboxMessage, linksAtHand, mostRelevant, t } from '../../shared/index.ts';
import { findMessages } from '../inbox/stores.ts';
import { allTabMessages } from './tab-messages.ts';

const READY_COLOR = '#15743f';
const WAITING_COLOR = '#2a2e3a';
/** About what a badge has room for. */
const MAX_BADGE_CHARS = 5;
const FLASH_MS = 3000;

function badgeFor(message: InboxMessage | undefined): { text: string; title: string; color: string } {
  if (!message) return { text: '', title: t('name'), color: WAITING_COLOR };
  if (message.state === 'complete') return { text: '✓', title: t('badge_ready'), color: READY_COLOR };
  if (message.state === 'conflict') return { text: '!', title: t('badge_conflict'), color: WAITING_COLOR };
  const have = linksAtHand(message);
  const total = message.total || '?';
  const fraction = `${have}/${total}`;
  const share = total === '?' ? `${have}` : `${Math.floor((100 * have) / total)}%`;
  const text = fraction.length <= MAX_BADGE_CHARS ? fraction : share;
  return { text, title: t('badge_progress', { have, total }), color: WAITING_COLOR };
}

/** Shows on each tab how far its unread message has come. */
export async function updateBadges(): Promise<void> {
  for (const [id, { keys }] of Object.entries(await allTabMessages())) {
    const tabId = Number(id);
    const unread = (await findMessages(keys)).filter(({ openedAt }) => !openedAt);
    const { text, title, color } = badgeFor(mostRelevant(unread));
    // The tab may have closed in the meantime.
    await Promise.allSettled([
      browser.action.setBadgeText({ tabId, text }),
      browser.action.setTitle({ tabId, title }),
      browser.action.setBadgeBackgroundColor({ tabId, color }),
      browser.action.setBadgeTextColor({ tabId, color: '#ffffff' }),
    ]);
  }
}

/** Shows a sign on a tab's badge for a moment. */
export async function flashBadge(tabId: number, text: string): Promise<void> {
  await browser.action.setBadgeText({ tabId, text });
  setTimeout(
    () => browser.action.setBadgeText({ tabId, text: '' }).then(updateBadges, () => undefined),
    FLASH_MS,
  );
}

/** After any change of the Inbox: the screens and the badges follow. */
export async function announceInbox(): Promise<void> {
  await Promise.all([announceChange('inbox'), updateBadges()]);
}
