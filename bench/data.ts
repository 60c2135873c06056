import { pointsOf } from '../src/hydro/series/points.ts';
import { normal, seededRandom } from '../src/services/example/river.ts';

export const POINTS = Number(process.env.BENCH_POINTS ?? 1_000_000);

const START = Date.UTC(2000, 0, 1);
const STEP = 600_000;

/** Synthetic ten-minute readings with three decimals: a slow wave between `low` and `high`, and noise. */
export function gauge(low, high, seed) {
  const random = seededRandom(seed);
  const times = Array.from({ length: POINTS }, (_, i) => START + i * STEP);
  const values = times.map((_, i) => {
    const wave = (1 + Math.sin(i / 900 + seed)) / 2;
    return Math.round((low + (high - low) * wave + 0.002 * normal(random)) * 1000) / 1000;
  });
  return pointsOf(times, values);
}

export function csvOf(header, { times, values }) {
  const rows = Array.from(
    times,
    (time, i) => `${new Date(time).toISOString().slice(0, 19)}Z,${values[i]}\n`,
  );
  return Buffer.from(`time,${header}\n${rows.join('')}`);
}

export const reservoir = {
  storageCurves: [{ level: [100, 105, 110], storage: [0, 2e6, 5.5e6] }],
  components: [
    { id: 'spillway', type: 'free-spillway', elevation: 108.5, width: 19 },
    { id: 'gate', type: 'gated-spillway', elevation: 106, width: 4, law: 'switch' },
    { id: 'box', type: 'box-culvert', elevation: 103, width: 2, law: 'switch' },
    { id: 'pump', type: 'pump' },
    { id: 'supply', type: 'measured' },
  ],
};

/** The reservoir's inputs, by their headers in a table. */
export const inputs = {
  level: gauge(106.5, 109, 1),
  'opening@gate': gauge(0.1, 1.2, 2),
  'opening@box': gauge(0.1, 0.5, 3),
  'discharge@pump': gauge(0.5, 2, 4),
  'discharge@supply': gauge(1, 3, 5),
};
