import { unescape } from 'node:querystring';
import { notFound } from '../../errors/suggest.ts';
import { invalidValue, missingValue } from './exceptions.ts';

/** The ids of one kind that a request can name. */
export class KnownIds {
  readonly #kind: string;
  readonly #ids: ReadonlySet<string>;
  /** The most list items that one id can look like. */
  readonly #mostItems: number;

  constructor(kind: string, ids: Iterable<string>) {
    this.#kind = kind;
    this.#ids = new Set(ids);
    this.#mostItems = [...this.#ids].reduce((most, id) => Math.max(most, id.split(',').length), 1);
  }

  /** As it was sent, or else in the encoded forms that answers use where XML or FEWS need them. */
  find(text: string): string | undefined {
    if (this.#ids.has(text)) return text;
    const trimmed = text.trim();
    const forms = [trimmed, decoded(trimmed), decoded(trimmed.replace(/^#/, ''))];
    return forms.find((form) => this.#ids.has(form));
  }

  /** The id that the parameter `name` means by `text`. */
  one(name: string, text: string): string {
    const id = this.find(text);
    if (id !== undefined) return id;
    if (text.trim() === '') throw missingValue(name);
    throw invalidValue(name, notFound(this.#kind, text, this.#ids).message);
  }

  /** The ids in a list. Of the ways to read its commas, the one with the longest ids first wins. */
  list(name: string, text: string): string[] {
    const items = text.split(',');
    const joined = (start: number, end: number): string => items.slice(start, end).join(',');
    // Where an id that starts at each item ends, preferring an end from which the rest can be read.
    const ends: number[] = [];
    const readable = new Set([items.length]);
    for (let start = items.length - 1; start >= 0; start--) {
      const fitting: number[] = [];
      for (let end = Math.min(start + this.#mostItems, items.length); end > start; end--) {
        if (this.find(joined(start, end)) !== undefined) fitting.push(end);
      }
      const best = fitting.find((end) => readable.has(end));
      if (best !== undefined) readable.add(start);
      ends[items.length - 1 - start] = best ?? fitting.at(0) ?? start + 1;
    }
    ends.reverse();
    const ids: string[] = [];
    for (let start = 0; start < items.length; start = ends[start]) {
      ids.push(this.one(name, joined(start, ends[start])));
    }
    return ids;
  }
}

function decoded(text: string): string {
  // `decodeURIComponent` would throw on a stray percent sign.
  return text.includes('%') ? unescape(text) : text;
}
