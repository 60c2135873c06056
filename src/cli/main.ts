#!/usr/bin/env node
import { Command } from 'commander';
import { VERSION } from '../http/version.ts';
import { StartError } from '../store/start-error.ts';
import { serve } from './serve.ts';
import { readSettings } from './settings.ts';
import { resetToken } from './token.ts';

const VARIABLES = `
Settings come from the environment:
  DATABASE_URL             PostgreSQL 15 or later; unset, an embedded one is run
  FOREBAY_DATA_DIR         the embedded database and the token (./forebay-data)
  FOREBAY_HOST             the address to listen on (127.0.0.1)
  FOREBAY_PORT             the port to listen on (8080)
  FOREBAY_PUBLIC_URL       the base of every link, behind a proxy
  FOREBAY_ADMIN_TOKEN      the token for changes; unset, one is generated
  FOREBAY_READ_ACCESS      public or token (token, but for plain local requests)
  FOREBAY_UPLOAD_LIMIT_MB  the largest upload (256)`;

const program = new Command('forebay')
  .description('Stores reservoir time series, computes the water balance, and serves both.')
  .version(VERSION)
  .addHelpText('afterAll', VARIABLES);

program
  .command('serve')
  .description('migrate the database and listen')
  .option('--example', 'first load a synthetic reservoir, if the database is empty')
  .action((options: { example?: boolean }) => serve(readSettings(process.env), options));

program
  .command('token')
  .description('manage the admin token')
  .command('reset')
  .description('replace the generated admin token, also while the server runs')
  .action(() => resetToken(readSettings(process.env)));

try {
  await program.parseAsync();
} catch (error) {
  // The system's own errors, such as a folder that cannot be written, also read well without a stack.
  const readsWell = error instanceof StartError || (error instanceof Error && 'syscall' in error);
  console.error(readsWell ? `forebay: ${error.message}` : error);
  process.exitCode = 1;
}
