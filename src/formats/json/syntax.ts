import { invalid, quote } from '../../errors/faults.ts';

/** `JSON.parse`, with a refusal that names the line and the cause, as the engine's does not. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { at, cause } = findFault(text);
    const { line, column } = positionOf(text, at);
    throw invalid({ line, message: `The JSON breaks at column ${column}: ${cause}.` });
  }
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)(?![\w.])/y;
// eslint-disable-next-line no-control-regex -- JSON forbids exactly these inside a string
const PLAIN = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

const EXPECTED = {
  value: 'a value',
  name: 'a field name in double quotes',
  colon: 'a colon',
  more: 'a comma or a closing bracket',
  end: 'the end of the document',
};
type Expected = keyof typeof EXPECTED;

/** Walks text that is known to be wrong, without recursion, up to its first fault. */
function findFault(text: string): { at: number; cause: string } {
  const closers: string[] = [];
  const afterValue = (): Expected => (closers.length > 0 ? 'more' : 'end');
  let expected: Expected = 'value';
  let previous = '';
  for (let at = 0; ;) {
    at = skip(SPACE, text, at);
    if (at === text.length) return { at, cause: 'it is cut off before its end' };
    const char = text[at];
    let next = at + 1;
    if (char === closers.at(-1) && (expected === 'more' || '[{'.includes(previous))) {
      closers.pop();
      expected = afterValue();
    } else if (char === '"' && (expected === 'value' || expected === 'name')) {
      const end = endOfString(text, at);
      if (text[end] !== '"') return { at: end, cause: stringFault(text.at(end)) };
      next = end + 1;
      expected = expected === 'name' ? 'colon' : afterValue();
    } else if (expected === 'value' && '[{'.includes(char)) {
      closers.push(char === '[' ? ']' : '}');
      expected = char === '[' ? 'value' : 'name';
    } else if (expected === 'value' && skip(SCALAR, text, at) > at) {
      next = skip(SCALAR, text, at);
      expected = afterValue();
    } else if (expected === 'colon' && char === ':') {
      expected = 'value';
    } else if (expected === 'more' && char === ',') {
      expected = closers.at(-1) === '}' ? 'name' : 'value';
    } else {
      return { at, cause: unexpected(text.slice(at, at + 20), expected, previous) };
    }
    [at, previous] = [next, char];
  }
}

function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function endOfString(text: string, start: number): number {
  for (let at = start + 1; ;) {
    const stop = skip(PLAIN, text, at);
    at = skip(ESCAPE, text, stop);
    if (at === stop) return at;
  }
}

function stringFault(char: string | undefined): string {
  if (char === undefined) return 'it is cut off inside a string';
  if (char === '\\') return 'a backslash in a string must be written twice';
  return 'a string is not closed, or holds a raw line break, tab or control character';
}

function unexpected(rest: string, expected: Expected, previous: string): string {
  if (previous === ',' && /^[\]}]/.test(rest)) return 'no comma may come before a closing bracket';
  if (/^\/[/*]/.test(rest)) return 'JSON has no comments';
  if (/^-?(NaN|Infinity|None)/.test(rest)) return 'a missing value is written null';
  return `${EXPECTED[expected]} should come where ${quote(rest.split(/[\r\n]/)[0])} is`;
}

function positionOf(text: string, at: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let i = 0; i < at; i++) {
    if (text[i] === '\n' || (text[i] === '\r' && text[i + 1] !== '\n')) {
      line++;
      start = i + 1;
    }
  }
  return { line, column: at - start + 1 };
}
