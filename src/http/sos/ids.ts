import { unescape } from 'node:querystring';
import { notFound } from '../../errors/suggest.ts';
import { listSplitter } from '../query-string.ts';
import { invalidValue, missingValue } from './exceptions.ts';

/** The ids of one kind that a request can name. */
export class KnownIds {
  readonly #kind: string;
  readonly #ids: ReadonlySet<string>;
  readonly #split: (list: string) => string[];

  constructor(kind: string, ids: Iterable<string>) {
    this.#kind = kind;
    this.#ids = new Set(ids);
    this.#split = listSplitter(this.#ids, (text) => this.find(text) !== undefined);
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

  list(name: string, text: string): string[] {
    return this.#split(text).map((item) => this.one(name, item));
  }
}

function decoded(text: string): string {
  // `decodeURIComponent` would throw on a stray percent sign.
  return text.includes('%') ? unescape(text) : text;
}
