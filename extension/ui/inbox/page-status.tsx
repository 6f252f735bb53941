// What the popup found on the page under it.
import { Eye, Globe } from 'lucide-preact';
import type { JSX } from 'preact';
import {
  Button,
  FailureNotice,
  Notice,
  ProblemNotices,
  sourceText,
  Tag,
  useAction,
  wordList,
} from '../../components/index.ts';
import { patternFor } from '../../platform/index.ts';
import { mostRelevant, t } from '../../shared/index.ts';
import { draftText } from '../send/draft.ts';
import { gatherPage, page } from '../state/first-screen.ts';
import { currentTab, go } from '../state/navigation.ts';
import { withAccess } from '../state/worker.ts';

/** Offers to ask for the frames that the click did not reach, and names the links that were unreadable. */
export function PageGaps(): JSX.Element | null {
  const asking = useAction();
  if (!page.value) return null;
  const { tabId, unreachableFrames, problems } = page.value;
  const readFrame = (origin: string): unknown =>
    asking.run(async () => {
      await withAccess([patternFor(origin)], { action: 'gather', tabId });
      const message = mostRelevant((await gatherPage(tabId)).messages);
      if (message) go({ screen: 'message', key: message.key });
    });
  return (
    <>
      <ProblemNotices problems={problems} />
      {unreachableFrames.length > 0 && (
        <Notice tone="info">
          <p>
            {t('frames_unreachable', {
              sites: wordList(unreachableFrames.map(({ origin }) => sourceText(origin))),
            })}
          </p>
          {unreachableFrames.map(
            ({ origin, canAsk }) =>
              canAsk && (
                <Button key={origin} onClick={() => readFrame(origin)}>
                  {t('frames_allow', { site: sourceText(origin) })}
                </Button>
              ),
          )}
        </Notice>
      )}
      <FailureNotice failure={asking.failure} />
    </>
  );
}

export function PageStatus(): JSX.Element | null {
  const asking = useAction();
  if (!page.value) return null;
  const { tabId, readable, origin, watched, isPrivate, messages } = page.value;
  if (!readable) return <Notice tone="info">{t('page_unreadable')}</Notice>;
  const watch = (pattern: string): unknown =>
    asking.run(async () => {
      await withAccess([pattern], { action: 'watch', pattern });
      await gatherPage(tabId);
    });
  return (
    <>
      <div class="row page-status">
        <Globe aria-hidden="true" />
        <span class="grow">
          {messages.length === 0 ? t('page_nothing') : t('page_messages', { count: messages.length })}
        </span>
        {watched && <Tag>{t('page_watched')}</Tag>}
        {/* The list of watched sites is on disk, where a private window must leave no trace. */}
        {origin && !watched && !isPrivate && (
          <Button kind="quiet" icon={Eye} onClick={() => watch(patternFor(origin))}>
            {t('page_watch')}
          </Button>
        )}
      </div>
      {isPrivate && <p class="hint">{t('page_private')}</p>}
      <FailureNotice failure={asking.failure} />
      <PageGaps />
    </>
  );
}

/** Points to the Inbox when the popup has opened elsewhere, and the page has or may have something for it. */
export function PageBanner(): JSX.Element | null {
  if (!page.value || currentTab.value === 'inbox') return null;
  const { messages, problems, unreachableFrames } = page.value;
  const message = mostRelevant(messages.filter(({ own, openedAt }) => !own && !openedAt));
  // Many pages have foreign frames, which is no news to someone who is writing.
  const hasGaps = problems.length > 0 || (unreachableFrames.length > 0 && draftText.value === '');
  if (!message && !hasGaps) return null;
  return (
    <div class="row page-status">
      <Globe aria-hidden="true" />
      <span class="grow">{message ? t('page_messages', { count: 1 }) : t('page_gaps')}</span>
      <Button
        kind="quiet"
        onClick={() => go(message ? { screen: 'message', key: message.key } : { screen: 'inbox' })}
      >
        {t('page_show')}
      </Button>
    </div>
  );
}
