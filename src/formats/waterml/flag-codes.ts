import type { ReadContext } from '../reading.ts';

/** The least reliable flag that a point's codes stand for, if any is a known one. */
export function worstFlag(
  codes: readonly (string | undefined)[],
  { flags }: ReadContext,
): number | undefined {
  const found = codes.flatMap((code = '') => flags?.get(code.trim()) ?? []);
  return found.length > 0 ? found.reduce((a, b) => Math.max(a, b)) : undefined;
}
