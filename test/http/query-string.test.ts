import { expect, test } from 'vitest';
import { listSplitter } from '../../src/http/query-string.ts';

test.each([
  ['a,b,a', ['a,b', 'a']],
  ['a,b,c', ['a', 'b,c']],
  ['a,b,x', ['a,b', 'x']],
])('the list %j is read as %j', (list, ids) => {
  expect(listSplitter(new Set(['a', 'a,b', 'b,c']))(list)).toEqual(ids);
});
