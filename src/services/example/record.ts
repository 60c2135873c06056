import type { SeriesDraft } from '../../formats/reading.ts';
import { behaviourOf } from '../../hydro/components/registry.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../hydro/time/calendar.ts';
import { EXAMPLE_ID, exampleReservoir, LEVELS, STORAGES } from './reservoir.ts';
import { normal, river, seededRandom, wetness, type Random } from './river.ts';

const SEED = 20_240_301;
const STEP = 10 * MINUTE;
const GAUGE_NOISE = 0.001;
const WIDEST_OPENING = 2.5;
const MEMBERS = 7;

/**
 * Two synthetic years up to `now`, with a flood, a gap in the levels and an inflow forecast. The
 * river is routed through the reservoir's own outlets, so the balance gives that river back.
 */
export function exampleRecord(now: number): SeriesDraft[] {
  const end = Math.floor(now / STEP) * STEP;
  const start = Math.floor((end - 731 * DAY) / DAY) * DAY;
  const random = seededRandom(SEED);
  const inflowAt = river({ step: STEP, random, floodAt: end - 24 * DAY });
  const isInGap = (time: number): boolean => time > end - 70 * DAY && time < end - 67 * DAY;
  const [levels, openings, supplies] = [
    new PointsBuilder(),
    new PointsBuilder(),
    new PointsBuilder(),
  ];

  let [level, opening, supply, inflow] = [guideLevel(start), NaN, 0, 0];
  for (let time = start; time <= end; time += STEP) {
    if (!isInGap(time)) levels.add(time, rounded(level + GAUGE_NOISE * normal(random), 3));
    if (time % HOUR === 0) supplies.add(time, (supply = demand(time, random)));
    const wanted = operatorsChoice(time, level, opening);
    if (wanted !== opening) openings.add(time, (opening = wanted));
    inflow = inflowAt(time);
    level += ((inflow - supply - spill(level, opening)) * (STEP / SECOND)) / areaAt(level);
  }

  const draft = (
    parameter: string,
    points: PointsBuilder,
    ...qualifiers: string[]
  ): SeriesDraft => {
    return { location: EXAMPLE_ID, parameter, qualifiers, points: points.asAdded(), origin: {} };
  };
  const issuedAt = Math.floor(end / (6 * HOUR)) * 6 * HOUR;
  return [
    draft('level', levels),
    draft('opening', openings, 'gate.1'),
    draft('opening', openings, 'gate.2'),
    { ...draft('discharge', supplies, 'supply'), interpolation: 'step' },
    ...Array.from({ length: MEMBERS }, (_, member) => ({
      ...draft('inflow', forecast(issuedAt, inflow, random)),
      issuedAt,
      ensemble: 'synthetic',
      member: String(member),
    })),
  ];
}

/** The pool is kept low in winter, to leave room for floods. */
function guideLevel(time: number): number {
  return 206.5 - 2.5 * wetness(time);
}

function demand(time: number, random: Random): number {
  const byDay = Math.sin((Math.PI * (time % DAY)) / DAY) ** 2;
  return rounded(1.2 + 0.8 * byDay + 0.6 * (1 - wetness(time)) + 0.05 * normal(random), 2);
}

/** The gates are set each morning at 08:20, and every two hours while the pool is high. */
function operatorsChoice(time: number, level: number, opening: number): number {
  const excess = level - guideLevel(time);
  const round = excess > 1 || opening > 0.8 ? 2 * HOUR : DAY;
  if (!Number.isNaN(opening) && (time - 8 * HOUR - 20 * MINUTE) % round !== 0) return opening;
  const wanted = 0.1 + 0.2 * excess + 0.25 * Math.max(excess - 1, 0) ** 2;
  return rounded(Math.round(Math.min(Math.max(wanted, 0), WIDEST_OPENING) / 0.05) * 0.05, 2);
}

/** The flow over the spillway and through both bays. */
function spill(level: number, opening: number): number {
  const columns = { level: Float64Array.of(level), opening: Float64Array.of(opening) };
  const setting = { times: new Float64Array(1), curves: [] };
  const [spillway, bay] = exampleReservoir.components
    .slice(0, 2)
    .map((outlet) => behaviourOf(outlet).discharge(outlet, columns, setting)[0]);
  return spillway + 2 * bay;
}

function areaAt(level: number): number {
  const above = LEVELS.findIndex((point) => point > level);
  return (STORAGES[above] - STORAGES[above - 1]) / (LEVELS[above] - LEVELS[above - 1]);
}

/** Five days in which a storm of uncertain size arrives at an uncertain time. */
function forecast(issuedAt: number, inflow: number, random: Random): PointsBuilder {
  const points = new PointsBuilder();
  const [peak, peakHour] = [45 * Math.exp(0.5 * normal(random)), 48 + 24 * random()];
  for (let hour = 0; hour <= 120; hour++) {
    const storm = peak * ((hour / peakHour) * Math.exp(1 - hour / peakHour)) ** 12;
    points.add(issuedAt + hour * HOUR, rounded(inflow * Math.exp(-hour / 400) + storm, 2));
  }
  return points;
}

function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}
