import { FaultList, quote } from '../../errors/faults.ts';
import { Conflict } from '../../errors/refusals.ts';
import { laterWins } from '../../formats/drafts.ts';
import type { SeriesDraft } from '../../formats/reading.ts';
import { coversInterval, describeSeries, traceKey } from '../../hydro/series/identity.ts';
import type { Interpolation } from '../../hydro/series/identity.ts';
import { concatPoints, type Points } from '../../hydro/series/points.ts';
import { formatDuration, sameStep, usualLength, type Duration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { converter } from '../../hydro/units/convert.ts';
import type { SeriesSettings, StoredSeries } from '../../store/series.ts';
import type { Parameter } from '../definitions/kinds.ts';
import { groupBy } from '../group-by.ts';

type Warn = (message: string) => void;

/** Converts each draft to its parameter's unit, and joins those that belong to one trace. */
export function inStoredUnits(
  drafts: readonly SeriesDraft[],
  parameters: ReadonlyMap<string, Parameter>,
  warn: Warn,
): SeriesDraft[] {
  const faults = new FaultList();
  const converted = drafts.map((draft) =>
    inUnit(draft, parameters.get(draft.parameter)?.unit, faults),
  );
  faults.throwIfAny();
  return [...groupBy(converted, traceKey).values()].map((parts) => {
    const head = { ...parts[0], ...settingsOf(parts) };
    const points = concatPoints(parts.map((part) => part.points));
    return { ...head, points: parts.length > 1 ? laterWins({ head, points }, { warn }) : points };
  });
}

function inUnit(draft: SeriesDraft, unit: string | undefined, faults: FaultList): SeriesDraft {
  if (draft.unit === undefined) return { ...draft, unit };
  const object = (cause: string): void => {
    faults.add({ ...draft.origin, message: `${describeSeries(draft)} ${cause}` });
  };
  const convert = unit === undefined ? undefined : converter(draft.unit, unit);
  if (!convert) {
    const cause =
      unit === undefined
        ? `but its parameter has no unit. Give the parameter one first.`
        : `which cannot be converted to its parameter's unit, ${quote(unit)}. If it is another spelling, state the unit with column= or a mapping; otherwise use another parameter.`;
    object(`is in the unit ${quote(draft.unit)}, ${cause}`);
    return draft;
  }
  const values = convert(draft.points.values);
  const overflow = Math.max(values.indexOf(Infinity), values.indexOf(-Infinity));
  if (overflow >= 0)
    object(`is too large to convert at ${formatTime(draft.points.times[overflow])}.`);
  return { ...draft, unit, points: { ...draft.points, values } };
}

type Stated = Pick<SeriesDraft, 'interpolation' | 'orInterpolation' | 'step'>;

/** What any of the drafts of one series states. `separateVariants` has made them agree. */
function settingsOf(drafts: readonly SeriesDraft[]): Stated {
  const stating = drafts.filter(({ interpolation }) => interpolation !== undefined);
  const surest = stating.find(({ orInterpolation }) => !orInterpolation) ?? stating.at(0);
  const step = drafts.find((draft) => draft.step)?.step;
  return { interpolation: surest?.interpolation, orInterpolation: surest?.orInterpolation, step };
}

function allows({ interpolation, orInterpolation }: Stated, known: Interpolation): boolean {
  return (interpolation ?? known) === known || Boolean(orInterpolation?.includes(known));
}

/** The settings that a new series gets from its drafts and its parameter. */
export function newSettings(drafts: readonly SeriesDraft[], parameter?: Parameter): SeriesSettings {
  const stated = settingsOf(drafts);
  const usual = parameter?.interpolation ?? 'instant';
  const interpolation = allows(stated, usual) ? usual : (stated.interpolation ?? usual);
  const { location, parameter: id, qualifiers, source } = drafts[0];
  return { location, parameter: id, qualifiers, source, interpolation, step: stated.step };
}

/** A short month or a clock change takes less than a sixth off a step. */
function isFiner({ times }: Points, step: Duration): boolean {
  const least = (usualLength(step) * 5) / 6;
  return times.some((time, i) => i > 0 && time - times[i - 1] < least);
}

export function checkAgainstStored(draft: SeriesDraft, stored: StoredSeries, warn: Warn): void {
  const patch = `PATCH /v1/series/${stored.id}`;
  const conflict = (setting: string, is: string, sent = ''): Conflict => {
    const message = `${describeSeries(stored)} is stored with the ${setting} ${is}, and the file has ${sent}. Give the new data a qualifier, or correct the series with ${patch}, after deleting any points that were stored by mistake.`;
    return new Conflict(message, [{ ...draft.origin, message }]);
  };
  if (!allows(draft, stored.interpolation)) {
    throw conflict('interpolation', stored.interpolation, draft.interpolation);
  }
  if (stored.step && coversInterval(stored.interpolation) && isFiner(draft.points, stored.step)) {
    warn(
      `${describeSeries(stored)} has the step ${formatDuration(stored.step)}, but the file has points closer together. Each of those covers only the time since the one before.`,
    );
  }
  if (!draft.step) return;
  const step = formatDuration(draft.step);
  if (stored.step && !sameStep(stored.step, draft.step)) {
    throw conflict('step', formatDuration(stored.step), step);
  }
  if (!stored.step && coversInterval(stored.interpolation)) {
    warn(
      `${describeSeries(stored)} is stored without a step, so each value covers the time since the one before, not ${step}. Declare the step with ${patch}.`,
    );
  }
}
