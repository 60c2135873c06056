import { XMLBuilder } from 'fast-xml-parser';
import { inputs } from './data.ts';
import { comparison, expectSame, timed } from './measure.ts';
import { withServer } from './server.ts';

const builder = new XMLBuilder({ ignoreAttributes: false, suppressEmptyNode: true });

/** For each format: how a plain service would write the points, and how to find their values. */
const FORMATS = {
  waterml2: {
    baseline: 'Rows through an XML builder',
    pattern: /<wml2:value>([^<]+)/g,
    write: (rows) =>
      builder.build({
        'wml2:point': rows.map(({ time, value }) => ({
          'wml2:MeasurementTVP': { 'wml2:time': time.toISOString(), 'wml2:value': value },
        })),
      }),
  },
  'pi-xml': {
    baseline: 'Rows through an XML builder',
    pattern: /<event [^>]*?value="([^"]+)/g,
    write: (rows) =>
      builder.build({
        event: rows.map(({ time, value, flag }) => {
          const iso = time.toISOString();
          return {
            '@_date': iso.slice(0, 10),
            '@_time': iso.slice(11, 19),
            '@_value': value,
            '@_flag': flag,
          };
        }),
      }),
  },
  json: {
    baseline: 'Rows through `JSON.stringify`',
    pattern: /"value":([^,}]+)/g,
    write: (rows) => JSON.stringify({ points: rows }),
  },
};

export async function benchExport(connection, sql) {
  for (const [format, { baseline, pattern, write }] of Object.entries(FORMATS)) {
    const valuesIn = (text) => Array.from(text.matchAll(pattern), (match) => Number(match[1]));

    // A new process each time, so that no memory left by earlier work hides the growth.
    const { ours, growth } = await withServer(connection, async (server) => {
      const before = server.memory('VmRSS');
      const ours = await timed(() =>
        server.send('GET', `/v1/observations?location=gauge-0&format=${format}`),
      );
      return { ours, growth: server.memory('VmHWM') - before };
    });
    const theirs = await timed(async () => {
      const { rows } = await sql.query(
        'select time, value, flag from points_0 where series = 1 order by time',
      );
      return Buffer.from(write(rows));
    });

    expectSame(format, valuesIn(Buffer.concat(ours.result).toString()), inputs.level.values);
    expectSame(baseline, valuesIn(theirs.result.toString()), inputs.level.values);
    comparison(
      `\`${format}\` out`,
      ours,
      baseline,
      theirs,
      `The process grew by ${growth.toFixed(0)} MB`,
    );
  }
}
