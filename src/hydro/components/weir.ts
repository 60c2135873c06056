import { z } from 'zod';

/** √(2g), with g = 9.81 m/s2. */
export const SQRT_2G = Math.sqrt(2 * 9.81);

/** 3√3/2, which is 1 over the largest value of s·√(1 − s), reached at critical depth, s = 2/3. */
export const CRITICAL = 1.5 * Math.sqrt(3);

export const Coefficient = z.number().positive().max(1);

const FROM_HANDBOOK = "Divide a handbook's C by 4.429 if it is in metres, or by 8.025 in feet";

export const WeirCoefficient = z
  .number()
  .positive()
  .max(1, {
    error: ({ input }) => `It must be at most 1, but is ${String(input)}. ${FROM_HANDBOOK}.`,
  })
  .default(0.36)
  .describe(`m in Q = m·B·√(2g)·H^1.5, without dimension. ${FROM_HANDBOOK}`);

/** Q = m·B·√(2g)·H^1.5. Math.max keeps NaN, so missing stays missing. */
export function weirFlow(coefficient: number, width: number, head: number): number {
  const depth = Math.max(head, 0);
  return coefficient * width * SQRT_2G * depth * Math.sqrt(depth);
}

/** The share of its free flow that a weir passes, given both water levels above its crest. */
export function submergence(head: number, tail: number): number {
  if (3 * tail <= 2 * head) return 1;
  const ratio = tail / head;
  return ratio < 1 ? CRITICAL * ratio * Math.sqrt(1 - ratio) : 0;
}
