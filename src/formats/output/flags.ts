/** What another system calls a flag. */
export interface FlagCode {
  readonly code: string | number;
  /** For formats that have no room for text. */
  readonly integer: number;
}
