import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const HTTP = ['fastify', '@fastify/.*', 'fastify-type-provider-zod', 'node:https?'];
const SQL = ['pg', 'drizzle-orm(/.*)?'];

/** What each folder of src/ may import, besides itself. Imports point down only. */
const layers = {
  cli: { uses: ['http', 'services', 'store', 'formats', 'hydro', 'errors'], bans: SQL },
  http: { uses: ['services', 'formats', 'hydro', 'errors'], bans: SQL },
  services: { uses: ['store', 'formats', 'hydro', 'errors'], bans: [...HTTP, ...SQL] },
  store: { uses: ['hydro', 'errors'], bans: HTTP },
  formats: { uses: ['hydro', 'errors'], bans: [...HTTP, ...SQL] },
  hydro: { uses: ['errors'], bans: [...HTTP, ...SQL, 'node:.*'] },
  errors: { uses: [], bans: [...HTTP, ...SQL] },
};

function importRule(files, name, { uses, bans }) {
  const above = Object.keys(layers).filter((layer) => layer !== name && !uses.includes(layer));
  const patterns = [{ regex: `^(${bans.join('|')})$`, message: `It is no concern of ${name}.` }];
  if (above.length > 0) {
    patterns.push({
      regex: `^(\\.\\.?/)+(${above.join('|')})/`,
      message: `${name} may import only from: ${uses.join(', ')}.`,
    });
  }
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist/', 'forebay-data/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.strictTypeChecked, ts.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // An index loop over a typed array is several times as fast as its iterator.
      '@typescript-eslint/prefer-for-of': 'off',
      'max-lines': ['error', { max: 300, skipBlankLines: true, skipComments: true }],
    },
  },
  { files: ['{test,bench,scripts}/**/*.ts', '*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  Object.entries(layers).map(([name, layer]) => importRule(`src/${name}/**`, name, layer)),
);
