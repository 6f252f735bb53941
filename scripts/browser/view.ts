// One of the extension's pages, driven as a user would: by the names on its controls, with real input.
import type { UiPayload, UiReply, UiRequest } from '../../extension/shared/index.ts';

/** What each browser must offer for a page. */
export interface Remote {
  /** Resolves with the expression's value, which must survive JSON. */
  evaluate(expression: string): Promise<unknown>;
  clickAt(x: number, y: number): Promise<void>;
  pointAt(x: number, y: number): Promise<void>;
  press(key: string, withControl?: boolean): Promise<void>;
  chooseFiles(paths: string[]): Promise<void>;
  screenshot(): Promise<Uint8Array>;
  close(): Promise<void>;
}

type InPage<Args extends unknown[], Result> = (...args: Args) => Result;

const PATIENCE_MS = Number(process.env.CHUNKLINK_PATIENCE_MS ?? 60_000);
/** Each look takes time from the browser that is being waited for, so the pauses grow. */
const POLL_MS = { first: 25, last: 100 };

/** Waits for a condition, never for a time. */
export async function until<Result>(
  probe: () => Result | Promise<Result>,
  describe: () => string | Promise<string> = () => String(probe),
): Promise<NonNullable<Result>> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let pause = POLL_MS.first; Date.now() < deadline; pause = Math.min(1.5 * pause, POLL_MS.last)) {
    const result = await probe();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  throw new Error(`Gave up waiting for ${await describe()}`);
}

export function asExpression<Args extends unknown[]>(code: InPage<Args, unknown>, args: Args): string {
  return `(${code})(...${JSON.stringify(args)})`;
}

/** Runs in the page. A name that ends in "…" matches the beginning of a control's name. */
function findControl(name: string): HTMLElement | undefined {
  const root = document.querySelector('dialog[open]') ?? document;
  return [...root.querySelectorAll<HTMLInputElement>('button, input, textarea, select')].findLast(
    (control) => {
      const own = control.ariaLabel ?? control.labels?.[0]?.textContent ?? control.textContent;
      const matches = name.endsWith('…') ? own.trim().startsWith(name.slice(0, -1)) : own.trim() === name;
      return matches && control.checkVisibility() && !control.ariaDisabled && !control.closest('[inert]');
    },
  );
}

/** Runs in the page. Gives the middle of a control that stands still and uncovered, and notes what the next click hits. */
async function aimAt(control: HTMLElement): Promise<{ x: number; y: number } | undefined> {
  control.scrollIntoView({ block: 'nearest' });
  const before = control.getBoundingClientRect();
  // A tab in the background draws no frames to wait for.
  await new Promise((resolve) => setTimeout(resolve, 20));
  const box = control.getBoundingClientRect();
  const point = { x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) };
  if (box.y !== before.y || !control.contains(document.elementFromPoint(point.x, point.y))) return undefined;

  const { dataset } = document.body;
  const note = (event: Event): void => {
    const target = event.target as Element;
    const other = `<${target.localName}> "${target.textContent.slice(0, 80)}"`;
    dataset.landing = event.type === 'click' && control.contains(target) ? 'hit' : other;
  };
  delete dataset.landing;
  // No click follows the release if what was pressed has gone meanwhile.
  for (const type of ['mouseup', 'click']) addEventListener(type, note, { capture: true, once: true });
  return point;
}

export type View = ReturnType<typeof createView>;

export function createView(remote: Remote) {
  const run = <Args extends unknown[], Result>(code: InPage<Args, Result>, ...args: Args) =>
    remote.evaluate(asExpression(code, args)) as Promise<Awaited<Result>>;
  // biome-ignore lint/performance/useDomNodeTextContent: only what is visible should count
  const text = (): Promise<string> => run(() => document.body?.innerText ?? '');
  const waitUntil = <Result>(what: string, probe: () => Promise<Result>): Promise<NonNullable<Result>> =>
    until(probe, async () => `${what}. The screen shows:\n${(await text()).slice(0, 2000)}`);

  /** Runs `code` on the control as soon as it is there, until the result is truthy. */
  const withControl = <Result>(
    name: string,
    code: (control: HTMLElement, extra: string) => Result,
    extra = '',
  ) =>
    waitUntil(`the control "${name}"`, () => {
      const call = `(control => control && (${code})(control, ${JSON.stringify(extra)}))(${asExpression(findControl, [name])})`;
      return remote.evaluate(call) as Promise<Awaited<Result>>;
    });

  /** One real click, where the control was when it was aimed at. It throws if that was no longer there. */
  async function click(name: string): Promise<void> {
    const { x, y } = await withControl(name, aimAt);
    await remote.clickAt(x, y);
    // The click may have closed the page, which only a hit does.
    const landing = await waitUntil(`the click on "${name}" to land`, () =>
      run(() => document.body.dataset.landing).catch(() => 'hit'),
    );
    if (landing === 'hit') return;
    throw new Error(
      `The click on "${name}" at ${x}, ${y} missed: it landed on ${landing}. The screen moved under the pointer.`,
    );
  }

  async function focus(name: string): Promise<void> {
    await withControl(name, (control) => {
      control.focus();
      (control as HTMLInputElement).select?.();
      return true;
    });
  }

  async function type(typed: string): Promise<void> {
    for (const character of typed) await remote.press(character);
  }

  return {
    ...remote,
    run,
    text,
    click,
    type,
    async hover(name: string): Promise<void> {
      const { x, y } = await withControl(name, aimAt);
      await remote.pointAt(x, y);
    },
    waitFor: <Args extends unknown[], Result>(code: InPage<Args, Result>, ...args: Args) =>
      waitUntil(String(code), () => run(code, ...args)),
    waitForText: (wanted: string | RegExp) =>
      waitUntil(`the text ${wanted}`, async () => {
        const shown = await text();
        return (typeof wanted === 'string' ? shown.includes(wanted) : wanted.test(shown)) ? shown : undefined;
      }),
    waitForFocus: (name: string) => withControl(name, (control) => control === document.activeElement),
    valueOf: async (name: string) =>
      (await withControl(name, (control) => [(control as HTMLInputElement).value]))[0],

    /** Replaces a field's content by typing. */
    async fill(name: string, typed: string): Promise<void> {
      await focus(name);
      await remote.press('Backspace');
      await type(typed);
    },

    /** Replaces a field's content through the real clipboard. */
    async paste(name: string, pasted: string): Promise<void> {
      await focus(name);
      await run((content) => navigator.clipboard.writeText(content), pasted);
      await remote.press('v', true);
    },

    choose: (name: string, option: string) =>
      withControl(
        name,
        (control, wanted) => {
          const select = control as HTMLSelectElement;
          const index = [...select.options].findIndex(({ text }) => text.startsWith(wanted));
          if (index < 0) return false;
          select.selectedIndex = index;
          return select.dispatchEvent(new Event('change', { bubbles: true }));
        },
        option,
      ),

    /** What a paste would give, to the byte. */
    async clipboard(): Promise<string> {
      await run(() => {
        const previous = document.activeElement as HTMLElement;
        const probe = document.body.appendChild(document.createElement('textarea'));
        delete document.body.dataset.pasted;
        probe.onpaste = (event) => {
          event.preventDefault();
          document.body.dataset.pasted = event.clipboardData?.getData('text/plain');
          probe.remove();
          previous.focus();
        };
        probe.focus({ preventScroll: true });
      });
      await remote.press('v', true);
      return waitUntil('a paste', () => run(() => document.body.dataset.pasted));
    },

    /** Asks the worker directly, to set a scene or to look behind it. */
    async ask<Type extends UiRequest>(request: Type, payload: UiPayload<Type>): Promise<UiReply<Type>> {
      const expression = `chrome.runtime.sendMessage(${JSON.stringify({ type: request, payload })})`;
      const outcome = (await remote.evaluate(expression)) as { ok: boolean; value: UiReply<Type> };
      if (!outcome.ok) throw new Error(`${request} was refused: ${JSON.stringify(outcome)}`);
      return outcome.value;
    },
  };
}
