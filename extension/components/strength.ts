import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import { dictionary, graphs } from './dictionary.ts';

/** Guessing is offline, with no limit on tries, so the bar is well above that of a login. */
const MIN_GUESSES_LOG10 = 14;

const estimator = new ZxcvbnFactory({
  dictionary,
  graphs,
  maxLength: 100,
});

export function isGuessable(passphrase: string): boolean {
  return estimator.check(passphrase).guessesLog10 < MIN_GUESSES_LOG10;
}
