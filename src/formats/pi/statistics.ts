import type { Window } from '../../hydro/time/window.ts';
import { numberText } from '../output/numbers.ts';
import type { HeaderField } from './header.ts';
import type { Blocks } from './survey.ts';

/** About the values that are not missing, whatever their flags. */
export interface Statistics extends Window {
  readonly least: number;
  readonly most: number;
  readonly count: number;
}

/** Undefined if there is no value. */
export async function statisticsOf(blocks: Blocks): Promise<Statistics | undefined> {
  const found = { from: NaN, to: NaN, least: Infinity, most: -Infinity, count: 0 };
  for await (const { times, values } of blocks) {
    for (let i = 0; i < values.length; i++) {
      if (Number.isNaN(values[i])) continue;
      if (found.count++ === 0) found.from = times[i];
      found.to = times[i];
      if (values[i] < found.least) found.least = values[i];
      if (values[i] > found.most) found.most = values[i];
    }
  }
  return found.count > 0 ? found : undefined;
}

export function statisticsFields(
  { from, to, least, most, count }: Statistics,
  dateOf: (time: number) => HeaderField,
): Record<string, HeaderField> {
  return {
    firstValueTime: dateOf(from),
    lastValueTime: dateOf(to),
    maxValue: numberText(most),
    minValue: numberText(least),
    valueCount: String(count),
  };
}
