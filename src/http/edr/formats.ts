import { COVERAGE_JSON, writeCoverages } from '../../formats/covjson/writer.ts';
import type { CoverageOptions } from '../../formats/covjson/writer.ts';
import { csvWriter } from '../../formats/csv/writer.ts';
import { GEOJSON, writePointFeatures } from '../../formats/geojson/writer.ts';
import type { Output, SeriesDocument, Writer } from '../../formats/writing.ts';

export interface Format {
  /** The value of `f` that asks for it. */
  readonly name: string;
  readonly mediaType: string;
  readonly write: (document: SeriesDocument, options: CoverageOptions) => Output;
}

/** The first is the default. */
export const FORMATS: readonly Format[] = [
  {
    name: 'CoverageJSON',
    mediaType: COVERAGE_JSON,
    write: ({ series }, options) => writeCoverages(series, options),
  },
  {
    name: 'GeoJSON',
    mediaType: GEOJSON,
    write: ({ series }, { linkOf }) => writePointFeatures(series, linkOf),
  },
  { name: 'CSV', mediaType: 'text/csv', write: (document) => csvWriter.write(document) },
];

export function formatWriter({ name, mediaType, write }: Format, options: CoverageOptions): Writer {
  return { name, mediaTypes: [mediaType], write: (document) => write(document, options) };
}
