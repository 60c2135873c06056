import { InvalidInput } from '../../src/errors/refusals.ts';
import type { KnownSeries, ReadContext, Reader, ReadOptions } from '../../src/formats/reading.ts';
import { fileOf } from '../../src/formats/text/file.ts';
import type { Interpolation } from '../../src/hydro/series/identity.ts';
import type { Points } from '../../src/hydro/series/points.ts';
import { parseZone } from '../../src/hydro/time/zone.ts';

const PARAMETERS: Record<string, Interpolation> = {
  level: 'instant',
  storage: 'instant',
  discharge: 'instant',
  inflow: 'instant',
  outflow: 'instant',
  opening: 'step',
  precipitation: 'total',
};

/** Options as a request gives them, and the zone that the location already has. */
export type Given = Omit<ReadOptions, 'timeZone'> & { timeZone?: string; locationZone?: string };

export function contextOf({ timeZone, locationZone, ...options }: Given = {}) {
  const warnings: string[] = [];
  const lookUps: number[] = [];
  const context: ReadContext = {
    options: { ...options, timeZone: timeZone ? parseZone(timeZone) : undefined },
    parameters: Object.keys(PARAMETERS),
    lookUp: async (series) => {
      lookUps.push(series.length);
      return series.map(({ parameter }): KnownSeries => ({
        interpolation: Object.hasOwn(PARAMETERS, parameter) ? PARAMETERS[parameter] : undefined,
        zone: locationZone ? parseZone(locationZone) : undefined,
      }));
    },
    warn: (message) => warnings.push(message),
  };
  return { context, warnings, lookUps };
}

export async function readWith(reader: Reader, content: string | Uint8Array, given?: Given) {
  const { context, warnings, lookUps } = contextOf(given);
  const series = await reader.read(fileOf(content), context, []);
  return { series, warnings, lookUps };
}

/** Every fault of a refusal, one a line, each after its line number or path. */
export async function faultsOf(reading: Promise<unknown>): Promise<string> {
  const outcome = await reading.catch((error: unknown) => error);
  if (!(outcome instanceof InvalidInput)) {
    throw new Error('It was not refused.', { cause: outcome });
  }
  return outcome.faults.map((f) => `${f.line ?? f.path ?? ''}: ${f.message}`).join('\n');
}

export function isoTimes({ times }: Points): string[] {
  return Array.from(times, (time) => new Date(time).toISOString().replace(/(:00)?\.000Z/, 'Z'));
}
