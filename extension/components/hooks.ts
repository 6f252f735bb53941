import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Failure, toFailure } from '../shared/index.ts';

export interface Action {
  /** Starts the work at once, so that it still counts as the user's click. */
  run(work: () => Promise<unknown>): Promise<void>;
  isBusy: boolean;
  failure?: Failure;
}

/** Something that the user sets off, which takes a moment and may be refused. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  return {
    ...state,
    async run(work) {
      setState({ isBusy: true });
      try {
        await work();
        setState({ isBusy: false });
      } catch (error) {
        setState({ isBusy: false, failure: toFailure(error) });
      }
    },
  };
}

/** Gives the element the focus when it appears. The `autofocus` attribute works only once in a page. */
export function useFocus<Element extends HTMLElement>(isWanted = false): RefObject<Element | null> {
  const ref = useRef<Element>(null);
  useLayoutEffect(() => {
    if (isWanted) ref.current?.focus();
  }, [isWanted]);
  return ref;
}
