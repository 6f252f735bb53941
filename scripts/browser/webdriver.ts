import type { Remote } from './view.ts';

/** WebDriver's code points for the keys that have no character. */
const KEYS: Record<string, string> = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE007',
  Control: '\uE009',
  Escape: '\uE00C',
};

/** A page's pointer and keys, as the actions that WebDriver and its BiDi share. */
export function inputBy(
  act: (type: string, actions: object[]) => Promise<void>,
): Pick<Remote, 'clickAt' | 'pointAt' | 'press'> {
  return {
    clickAt: (x, y) =>
      act('pointer', [
        { type: 'pointerMove', x, y },
        { type: 'pointerDown', button: 0 },
        { type: 'pointerUp', button: 0 },
      ]),
    pointAt: (x, y) => act('pointer', [{ type: 'pointerMove', x, y }]),
    press(key, withControl) {
      const values = (withControl ? ['Control', key] : [key]).map((each) => KEYS[each] ?? each);
      const events = (type: string): object[] => values.map((value) => ({ type, value }));
      return act('key', [...events('keyDown'), ...events('keyUp').reverse()]);
    },
  };
}
