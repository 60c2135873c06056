/** Splits a list at its commas, but for those within a known id. The longest id is tried first. */
export function splitList(text: string, known: ReadonlySet<string>): string[] {
  const pieces = text.split(',');
  const most = [...known].reduce((count, id) => Math.max(count, id.split(',').length), 1);
  const ids: string[] = [];
  for (let start = 0; start < pieces.length;) {
    let end = Math.min(start + most, pieces.length);
    while (end > start + 1 && !known.has(pieces.slice(start, end).join(','))) end--;
    ids.push(pieces.slice(start, end).join(','));
    start = end;
  }
  return ids;
}
