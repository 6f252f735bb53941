export const MIB = 2 ** 20;

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs the contenders in turn, after one round to warm up, and gives each one's median. */
export async function sideBySide(rounds, ...contenders) {
  const results = contenders.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results.map((values) => median(values.slice(1)));
}

export const ms = (value) => `${Math.round(value).toLocaleString('en')} ms`;

/** A row of the table. `isMet` is left out where there is nothing to reach. */
export function report(work, ours, beside, outcome, isMet?) {
  console.log(`| ${work} | ${ours} | ${beside} | ${outcome}${isMet === false ? ' (**missed**)' : ''} |`);
  if (isMet === false) process.exitCode = 1;
}

export function reportFaster(work, ours, theirs, atLeast?) {
  const ratio = theirs / ours;
  const bound = atLeast ? `, at least ${atLeast}` : '';
  report(
    work,
    ms(ours),
    ms(theirs),
    `${ratio.toFixed(1)} times as fast${bound}`,
    atLeast && ratio >= atLeast,
  );
}

export function reportAtMost(work, ours, theirs, atMost, unit = ms) {
  report(
    work,
    unit(ours),
    unit(theirs),
    `${(ours / theirs).toFixed(2)} times, at most ${atMost}`,
    ours / theirs <= atMost,
  );
}
