import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { LooseProblem } from '../../src/forms/index.ts';
import type { Failure } from '../shared/index.ts';
import { failureText, problemText } from './wording.ts';

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };

interface NoticeProps {
  tone: keyof typeof ICONS;
  children: ComponentChildren;
}

export function Notice({ tone, children }: NoticeProps): JSX.Element {
  const Icon = ICONS[tone];
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (tone === 'error') ref.current?.scrollIntoView({ block: 'nearest' });
  }, [tone]);
  return (
    <div ref={ref} class={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon aria-hidden="true" />
      <div class="notice-body">{children}</div>
    </div>
  );
}

export function FailureNotice({ failure }: { failure: Failure | undefined }): JSX.Element | null {
  return failure ? <Notice tone="error">{failureText(failure)}</Notice> : null;
}

export function ProblemNotices({ problems }: { problems: readonly LooseProblem[] }): JSX.Element {
  return (
    <>
      {problems.map((problem) => (
        <Notice key={problemText(problem)} tone="warning">
          {problemText(problem)}
        </Notice>
      ))}
    </>
  );
}
