export function searchOf(url: string): URLSearchParams {
  const start = url.indexOf('?');
  return new URLSearchParams(start < 0 ? '' : url.slice(start));
}

/**
 * Splits a list at its commas, but for those within a known id. Of the ways to read it whole, the
 * one with the longest ids first wins. `isKnown` may accept other spellings of the ids.
 */
export function listSplitter(
  known: ReadonlySet<string>,
  isKnown = (text: string): boolean => known.has(text),
): (list: string) => string[] {
  const mostItems = [...known].reduce((most, id) => Math.max(most, id.split(',').length), 1);
  return (list) => {
    const items = list.split(',');
    const joined = (start: number, end: number): string => items.slice(start, end).join(',');
    // Where an id that starts at each item ends, preferring an end from which the rest can be read.
    const ends = new Uint32Array(items.length);
    const readable = new Set([items.length]);
    for (let start = items.length - 1; start >= 0; start--) {
      const fitting: number[] = [];
      for (let end = Math.min(start + mostItems, items.length); end > start; end--) {
        if (isKnown(joined(start, end))) fitting.push(end);
      }
      const best = fitting.find((end) => readable.has(end));
      if (best !== undefined) readable.add(start);
      ends[start] = best ?? fitting.at(0) ?? start + 1;
    }
    const ids: string[] = [];
    for (let start = 0; start < items.length; start = ends[start]) {
      ids.push(joined(start, ends[start]));
    }
    return ids;
  };
}
