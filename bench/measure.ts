const RUNS = 3;

/** The median time of `work` in seconds, and its last result. */
export async function timed(work) {
  const times = [];
  let result;
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    result = await work(run);
    times.push((performance.now() - start) / 1000);
  }
  return { seconds: times.sort((a, b) => a - b)[1], result };
}

/** A comparison counts only if both sides give the same numbers. */
export function expectSame(what, ours, theirs, tolerance = 0) {
  if (ours.length !== theirs.length)
    throw new Error(`${what}: ${ours.length} values, not ${theirs.length}.`);
  for (let i = 0; i < ours.length; i++) {
    if (Object.is(ours[i], theirs[i]) || Math.abs(ours[i] - theirs[i]) <= tolerance) continue;
    throw new Error(`${what}: value ${i} is ${ours[i]}, not ${theirs[i]}.`);
  }
}

export function comparison(work, ours, baseline, theirs, note = '') {
  const ratio = (theirs.seconds / ours.seconds).toFixed(1);
  const cells = [
    work,
    `${ours.seconds.toFixed(2)} s`,
    baseline,
    `${theirs.seconds.toFixed(2)} s`,
    `${ratio}×`,
    note,
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
