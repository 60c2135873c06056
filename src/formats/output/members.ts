import type { Note } from '../../hydro/series/points.ts';

/** A note as further members of a JSON object: `,"comment":"…"`, or nothing. */
export function noteMembers({ flagSource, comment }: Note): string {
  const members = JSON.stringify({ flagSource, comment }).slice(1, -1);
  return members && `,${members}`;
}

/** A JSON object without its closing brace, so that a long member can follow. */
export function openObject(members: object): string {
  return JSON.stringify(members).slice(0, -1);
}
