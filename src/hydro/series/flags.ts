/*
 * The Delft-FEWS PI flags: 0 to 2 are reliable, 3 to 5 doubtful, 6 to 8 unreliable (each as
 * original, corrected, completed), and 9 is missing.
 */
export const RELIABLE = 0;
export const DOUBTFUL = 3;
export const UNRELIABLE = 6;
export const MISSING = 9;

/** The flag of a point that states none. */
export function defaultFlag(value: number): number {
  return Number.isNaN(value) ? MISSING : RELIABLE;
}

export function isDoubtful(flag: number): boolean {
  return flag >= DOUBTFUL && flag < UNRELIABLE;
}

/** Whether a computation may use the point. */
export function isUsable(value: number, flag: number): boolean {
  return flag < UNRELIABLE && !Number.isNaN(value);
}
