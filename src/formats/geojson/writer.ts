import { formatDuration } from '../../hydro/time/duration.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { parameterNameOf } from '../covjson/names.ts';
import { literal, OutputBuffer } from '../output/buffer.ts';
import { noteMembers, openObject } from '../output/members.ts';
import { writeNumber } from '../output/numbers.ts';
import { pointEnds, writePoints } from '../output/points.ts';
import { timeWriter } from '../output/times.ts';
import type { Output, Place, SeriesStream } from '../writing.ts';

export const GEOJSON = 'application/geo+json';

const [COMMA, VALUE, NULL] = [',', '","value":', 'null'].map(literal);

export function geometryOf({ longitude, latitude }: Place): object {
  return { type: 'Point', coordinates: [longitude, latitude] };
}

/** A feature per point, with flat properties, as a GIS filters and animates them. */
export async function* writePointFeatures(
  all: AsyncIterable<SeriesStream>,
  linkOf: (location: string) => string,
): Output {
  const out = new OutputBuffer();
  const writeTime = timeWriter(out);
  const endOf = pointEnds((flag, note) => `,"flag":${flag}${noteMembers(note)}}}`);
  let count = 0;
  out.text('{"type":"FeatureCollection","features":[');
  for await (const series of all) {
    const feature = openObject({ type: 'Feature', geometry: geometryOf(series.place) });
    const properties = openObject(propertiesOf(series, linkOf(series.location)));
    const start = literal(`${feature},"properties":${properties},"datetime":"`);
    yield* writePoints(out, series.blocks(), (points, i) => {
      if (count++ > 0) out.put(COMMA);
      out.put(start);
      writeTime(points.times[i]);
      out.put(VALUE);
      writeNumber(out, points.values[i], NULL);
      out.put(endOf(points, i));
    });
  }
  out.text(']}');
  yield out.take();
}

function propertiesOf(series: SeriesStream, link: string): object {
  const { location, place, issuedAt, ensemble, member, unit, interpolation, step } = series;
  return {
    location,
    label: place.name ?? location,
    edrqueryendpoint: link,
    'parameter-name': [parameterNameOf(series)],
    issuedAt: issuedAt === undefined ? undefined : formatTime(issuedAt),
    ensemble,
    member,
    unit,
    interpolation,
    step: step && formatDuration(step),
    warnings: series.warnings.length > 0 ? series.warnings : undefined,
  };
}
