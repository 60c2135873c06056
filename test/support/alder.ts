// A small synthetic reservoir whose numbers are easy to work out by hand.

export const at = (clock, day = 1) => `2024-03-${String(day).padStart(2, '0')}T${clock}:00Z`;

/** A series for an upload, from `{'06:00': 107.2}` or `{'06:00': {value, flag}}`. */
export function series(parameter, readings, fields = {}) {
  const points = Object.entries(readings).map(([time, point]) => ({
    time: time.length === 5 ? at(time) : time,
    ...(point !== null && typeof point === 'object' ? point : { value: point }),
  }));
  return { location: 'alder', parameter, ...fields, points };
}

/** 36,000 m3 a metre, so a rise of 0.1 m in an hour takes 1 m3/s. Its span of 8 m divides exactly. */
export const alder = {
  name: 'Alder Dam',
  storageCurves: [{ level: [100, 108], storage: [0, 288_000] }],
  components: [{ id: 'supply', type: 'measured' }],
};

/** Its inflow is 7, 2 and −8 m3/s in the hours to 07:00, 08:00 and 09:00. */
export const alderRecord = {
  series: [
    series('level', { '06:00': 105, '07:00': 105.5, '08:00': 105.5, '09:00': 104.5 }),
    series('discharge', { '06:00': 2 }, { qualifiers: ['supply'], interpolation: 'step' }),
  ],
};

export async function loadAlder(server, changes = {}) {
  await server.put('/v1/reservoirs/alder', { ...alder, ...changes });
  await server.upload(alderRecord);
}

export const valuesOf = ({ points }) => points.map(({ value }) => value);
export const timesOf = ({ points }) => points.map(({ time }) => time);

/** The moment just after the latest write, for `asOf`. */
export const momentOf = async (server) => (await server.get('/v1/writes')).items[0].at;
