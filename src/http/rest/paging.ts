import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { parsedText } from '../../errors/validate.ts';
import { isText } from '../../hydro/series/identity.ts';
import { count } from './fields.ts';

function parseCursor(cursor: string): string | undefined {
  const place = Buffer.from(cursor, 'base64url').toString();
  return isText(place) && Buffer.from(place).toString('base64url') === cursor ? place : undefined;
}

export const paging = {
  limit: count(1, 10_000).default(1000).describe('The most items in one page'),
  cursor: parsedText(parseCursor, 'the cursor of a `next` link')
    .optional()
    .describe('Where the page starts. Take it from `next`'),
};

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export function pageSchema<Item extends z.ZodType>(item: Item): z.ZodType<Page<z.output<Item>>> {
  const next = z.string().nullable().describe('The link to the next page, or null on the last');
  return z.object({ items: z.array(item), next }).describe('One page');
}

/** Makes a page of `found`, which holds one item more than `limit` if there is another page. */
export function pageOf<Found, Item>(
  request: FastifyRequest,
  found: readonly Found[],
  page: { limit: number; placeOf: (found: Found) => string; itemOf: (found: Found) => Item },
): Page<Item> {
  const items = found.slice(0, page.limit).map(page.itemOf);
  if (found.length <= page.limit) return { items, next: null };
  const { pathname, searchParams } = new URL(request.url, 'http://host');
  searchParams.set(
    'cursor',
    Buffer.from(page.placeOf(found[page.limit - 1])).toString('base64url'),
  );
  return { items, next: `${request.baseUrl}${pathname}?${searchParams.toString()}` };
}
