import type { InputFile } from '../../formats/reading.ts';
import type { Output } from '../../formats/writing.ts';
import type { Element } from '../../formats/xml/elements.ts';
import type { Services } from '../../services/services.ts';
import type { Parameters } from './parameters.ts';

export const SERVICE = 'SOS';
export const VERSION = '2.0.0';

/** The two doors run the same operations, and differ in their defaults and documents. */
export const PATHS = { sos: '/sos', fews: '/WaterMlService/waterml' } as const;
export type Dialect = keyof typeof PATHS;

/** A request that came as XML. */
export interface Posted {
  readonly file: InputFile;
  /** The operation's element, without the points of any observations in it. */
  readonly element: Element;
}

/** One request, as an operation sees it. */
export interface Call {
  readonly dialect: Dialect;
  readonly parameters: Parameters;
  readonly posted?: Posted;
  readonly services: Services;
  readonly baseUrl: string;
  /** Who makes a change. It refuses a caller who may not make one. */
  readonly writer: () => string;
}

export interface Answer {
  readonly mediaType: string;
  readonly output: Output;
}

export type Operation = (call: Call) => Promise<Answer>;
