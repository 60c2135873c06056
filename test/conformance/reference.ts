import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const root = resolve(process.env.FOREBAY_REFERENCE_DIR ?? '../shared');
if (!existsSync(resolve(root, 'balance/cases.json'))) {
  throw new Error(`There is no reference data in ${root}. Set FOREBAY_REFERENCE_DIR.`);
}

export const referencePath = (...parts) => resolve(root, ...parts);
export const referenceBytes = (...parts) => readFileSync(referencePath(...parts));
export const referenceText = (...parts) => referenceBytes(...parts).toString();
export const referenceJson = (...parts) => JSON.parse(referenceText(...parts));
