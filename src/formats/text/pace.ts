import { setImmediate as nextTurn } from 'node:timers/promises';

const LONGEST_RUN_MS = 20;

/** A function to await between pieces of long work: now and then it lets other requests run. */
export function pacer(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < LONGEST_RUN_MS) return;
    await nextTurn();
    since = performance.now();
  };
}
