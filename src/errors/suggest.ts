import { distance } from 'fastest-levenshtein';
import { quote } from './faults.ts';
import { NotFound } from './refusals.ts';

const LONGEST_NAME = 256;

/** ` Did you mean "x"?` for the known name nearest to a wrong one, or nothing if none is near. */
export function suggestion(wrong: string, known: Iterable<string>): string {
  const typed = wrong.slice(0, LONGEST_NAME).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const name of known) {
    const edits = distance(typed, name.toLowerCase());
    if (edits < least && edits < name.length) [nearest, least] = [name, edits];
  }
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}

/** A suggestion if one name is near, and otherwise all of them. For short lists. */
export function choices(wrong: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  return suggestion(wrong, known) || ` Use one of: ${known.join(', ')}.`;
}

export function notFound(kind: string, id: string, known: Iterable<string> = []): NotFound {
  return new NotFound(kind, `There is no ${kind} ${quote(id)}.${suggestion(id, known)}`);
}
