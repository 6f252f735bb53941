import { charge, lettersAndDigits, readings, type Source } from './readings.ts';

/** The most that may stand between two letters of a marker. */
const MAX_GAP = 120;

/**
 * Makes a finder for a marker that channels may have broken anywhere. In `word`, a blank is a gap that must
 * be there, and `#` is any decimal digit. The finder returns where each marker starts.
 *
 * A pattern picks out the likely places quickly, and unescaping then confirms them. The pattern takes a gap to
 * end at the next letter of the marker, so it never has two ways to match; give `gap` instead for a marker
 * whose letters also occur in escapes.
 */
export function markerFinder(word: string, gap?: string): (source: Source) => number[] {
  const letters = word.replaceAll(' ', '');
  const pattern = word.replace(/( ?)(\S)/g, (_, blank: string, letter: string, at: number) => {
    if (at === 0) return letter;
    // Escapes are full of decimal digits, so only unescaping can find the marker's own.
    if (letter === '#') return '[^A-Za-z]';
    return `(?:${gap ?? `[^0-9A-Za-z][^${letter}|]{0,${MAX_GAP}}`})${blank ? '' : '?'}${letter}`;
  });
  const likely = new RegExp(pattern, 'g');
  const exact = new RegExp(`^${letters.replace('#', '\\d')}`);

  function isMarker(source: Source, start: number, match: string): boolean {
    if (exact.test(match.replaceAll(' ', ''))) return true;
    if (source.credit <= 0) return false;
    const end = Math.min(source.text.length, start + match.length + MAX_GAP);
    for (const reading of readings(source, { start, end, wanted: letters.length })) {
      if (exact.test(lettersAndDigits(reading.clean))) return true;
      charge(source, reading.end - start);
    }
    return false;
  }

  return (source) => {
    const starts: number[] = [];
    likely.lastIndex = 0;
    for (let match = likely.exec(source.text); match; match = likely.exec(source.text)) {
      if (isMarker(source, match.index, match[0])) starts.push(match.index);
      likely.lastIndex = match.index + 1;
    }
    return starts;
  };
}
