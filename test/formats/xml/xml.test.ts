import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TooLarge } from '../../../src/errors/refusals.ts';
import { fileOf } from '../../../src/formats/text/file.ts';
import { TreeBuilder } from '../../../src/formats/xml/elements.ts';
import { visitJson } from '../../../src/formats/xml/json-elements.ts';
import { visitXml } from '../../../src/formats/xml/sax.ts';
import { xml } from '../../../src/formats/xml/template.ts';
import { isText } from '../../../src/hydro/series/identity.ts';
import { contextOf, faultsOf } from '../reading.ts';

const parse = (text: string, visit = visitXml) =>
  visit(fileOf(text), contextOf().context, () => 'kept');

test('any text survives the template, as content and in either kind of quotes', async () => {
  const awkward = fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n]a') });
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(awkward, fc.string({ unit: 'binary' }).filter(isText)),
      async (text) => {
        const root = await parse(xml`<a b="${text}" c='${text}'>${text}</a>`.text);

        expect([root.text, root.attributes.b, root.attributes.c]).toEqual([text, text, text]);
      },
    ),
  );
});

test('the template keeps markup, leaves out what is absent and replaces what XML cannot carry', () => {
  const document = xml`<a>
    ${[xml`<b/>`, undefined, xml`<c>${0}</c>`]}
    ${false}
    <d>${'\0\ud800'}</d>
  </a>`;

  expect(document.text).toBe('<a>\n<b/>\n<c>0</c>\n<d>\ufffd\ufffd</d>\n</a>');
});

test.each([
  ['<a>\n<b>\n', /^3: .*cut off.*inside "b"/],
  ['\n\n<?xml version="1.0"?><a>\n</b>', /^4: .*unexpected close tag/],
  ['<a>&nbsp;</a>', /^1: .*undefined entity/],
  ['<!DOCTYPE a [<!ENTITY b "c">]>\n<a>&b;</a>', /^1: .*DOCTYPE/],
  ['<?xml version="1.1"?><a>&#1;</a>', /^1: .*malformed character entity/],
  ['<a>'.repeat(101), /^1: .*nested more than 100/],
])('%j is refused with its line and cause', async (text, fault) => {
  expect(await faultsOf(parse(text))).toMatch(fault);
});

test('deeply nested JSON is refused', async () => {
  const text = `${'{"a":'.repeat(20_000)}1${'}'.repeat(20_000)}`;

  expect(await faultsOf(parse(text, visitJson))).toContain('nested more than 100');
});

test('only the elements that are kept count toward the limit', () => {
  const fill = (verdict: 'used' | 'kept') => () => {
    const tree = new TreeBuilder(() => verdict);
    for (let i = 0; i <= 1_000_000; i++) tree.close(tree.open('a', {}, { line: 1 }));
  };

  expect(fill('used')).not.toThrow();
  expect(fill('kept')).toThrow(TooLarge);
});
