import { z } from 'zod';
import { FaultList, quote } from './faults.ts';
import { choices } from './suggest.ts';

type Issue = z.core.$ZodIssue;
type RawIssue = z.core.$ZodRawIssue;

/** Parses `input`, or throws every fault with its path. `root` goes before each path. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  root: readonly PropertyKey[] = [],
): z.output<Schema> {
  const result = schema.safeParse(input, { error: word });
  const faults = new FaultList();
  for (const issue of result.error?.issues ?? []) {
    faults.add({ path: pathOf(issue, root), message: asSentence(issue.message) });
  }
  faults.throwIfAny();
  return result.data as z.output<Schema>;
}

function pathOf(issue: Issue, root: readonly PropertyKey[]): string | undefined {
  const unknownKey = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  return z.core.toDotPath([...root, ...issue.path, ...unknownKey]) || undefined;
}

/** Plainer words than zod's for the commonest slips; undefined keeps zod's. */
function word(issue: RawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    const unknown = issue.keys.slice(0, 5);
    return unknown.map((key) => `${quote(key)} is not known here.${choices(key, known)}`).join(' ');
  }
  if (issue.input === undefined) return 'It is required.';
  if (issue.code === 'invalid_value' && typeof issue.input === 'string') {
    return `${quote(issue.input)} is not allowed.${choices(issue.input, issue.values.map(String))}`;
  }
  if (issue.code === 'too_small' && issue.origin === 'number') {
    const bound = `${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    return `It must be ${bound}, but is ${JSON.stringify(issue.input)}.`;
  }
  if (issue.code === 'too_big' && issue.origin === 'number') {
    const bound = `${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    return `It must be ${bound}, but is ${JSON.stringify(issue.input)}.`;
  }
  return undefined;
}

function asSentence(message: string): string {
  return /[.?]$/.test(message) ? message : `${message}.`;
}

/** Text that `parse` turns into a value; `expected` completes "… is not". */
export function parsedText<Value>(
  parse: (text: string) => Value | undefined,
  expected: string,
): z.ZodPipe<z.ZodString, z.ZodTransform<Value, string>> {
  return z.string().transform((text, context): Value => {
    const value = parse(text);
    if (value !== undefined) return value;
    context.addIssue({ code: 'custom', message: `${quote(text)} is not ${expected}.` });
    return z.NEVER;
  });
}

/** Text that `parse` accepts, kept as text: for definitions, which are stored as they were given. */
export function checkedText(parse: (text: string) => unknown, expected: string): z.ZodString {
  return z.string().refine((text) => parse(text) !== undefined, {
    error: ({ input }) => `${quote(String(input))} is not ${expected}.`,
    abort: true,
  });
}
