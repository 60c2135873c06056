import { resolve } from 'node:path';
import { z } from 'zod';
import { describeFault } from '../errors/faults.ts';
import { InvalidInput } from '../errors/refusals.ts';
import { parsedText, validate } from '../errors/validate.ts';
import type { HttpSettings } from '../http/types.ts';
import { StartError } from '../store/start-error.ts';

export interface Settings extends HttpSettings {
  readonly port: number;
  readonly databaseUrl?: string;
  readonly dataFolder: string;
  readonly adminToken?: string;
}

const MEGABYTE = 1024 * 1024;

function wholeNumber(least: number, most: number): z.ZodType<number> {
  return parsedText((text) => {
    const number = /^\d+$/.test(text) ? Number(text) : NaN;
    return number >= least && number <= most ? number : undefined;
  }, `a whole number from ${least} to ${most}`);
}

const PublicUrl = parsedText((text) => {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) return undefined;
  return (url.origin + url.pathname).replace(/\/+$/, '');
}, 'an address such as https://water.example.org/forebay');

// The messages about secrets do not repeat them.
const Environment = z.object({
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'It must look like postgres://user:password@host/database.')
    .optional(),
  FOREBAY_DATA_DIR: z.string().default('forebay-data'),
  FOREBAY_HOST: z.string().default('127.0.0.1'),
  FOREBAY_PORT: wholeNumber(0, 65_535).default(8080),
  FOREBAY_PUBLIC_URL: PublicUrl.optional(),
  FOREBAY_ADMIN_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, 'It goes in a header, so it must be ASCII without spaces.')
    .optional(),
  FOREBAY_READ_ACCESS: z.enum(['public', 'token']).optional(),
  FOREBAY_UPLOAD_LIMIT_MB: wholeNumber(1, 500).default(256),
});

/** A variable that is set but empty counts as unset, as Compose files make them. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const variables = readVariables(environment);
  return {
    host: variables.FOREBAY_HOST,
    port: variables.FOREBAY_PORT,
    publicUrl: variables.FOREBAY_PUBLIC_URL,
    readAccess: variables.FOREBAY_READ_ACCESS,
    uploadLimit: variables.FOREBAY_UPLOAD_LIMIT_MB * MEGABYTE,
    databaseUrl: variables.DATABASE_URL,
    dataFolder: resolve(variables.FOREBAY_DATA_DIR),
    adminToken: variables.FOREBAY_ADMIN_TOKEN,
  };
}

function readVariables(environment: NodeJS.ProcessEnv): z.infer<typeof Environment> {
  const set = Object.entries(environment).filter(([, value]) => value !== '');
  try {
    return validate(Environment, Object.fromEntries(set));
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    throw new StartError(error.faults.map(describeFault).join('\n'));
  }
}
