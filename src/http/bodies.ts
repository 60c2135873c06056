import { parseJson } from '../formats/json/syntax.ts';
import { readText } from '../formats/text/decode.ts';
import { fileOf } from '../formats/text/file.ts';
import type { App } from './types.ts';

/** A body is judged by its content. Clients label files at random, and curl calls all a form. */
export function ignoreContentTypes(app: App): void {
  app.removeAllContentTypeParsers();
  app.addHook('onRequest', ({ headers }, _reply, done) => {
    const isMultipart = /^multipart\/form-data\s*;.*boundary=/i.test(headers['content-type'] ?? '');
    const hasBody = headers['transfer-encoding'] ?? Number(headers['content-length']) > 0;
    if (!hasBody) delete headers['content-type'];
    else if (!isMultipart) headers['content-type'] = 'application/octet-stream';
    done();
  });
}

/** Makes the body of each route in this scope a Buffer, or undefined if there is none. */
export function takeBytes(app: App): void {
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, bytes, done) => {
    done(null, bytes);
  });
}

/** Makes the body of each route in this scope the JSON that it holds. */
export function takeJson(app: App): void {
  app.addContentTypeParser('*', { parseAs: 'buffer' }, async (_request: unknown, bytes: Buffer) =>
    parseJson(await readText(fileOf(bytes))),
  );
}
