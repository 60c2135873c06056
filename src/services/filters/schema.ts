import { z } from 'zod';
import { Id, Text } from '../../hydro/series/identity.ts';
import { OffsetText } from '../../hydro/time/schemas.ts';
import type { Kind } from '../../store/definitions.ts';

const Value = z.union([Text, z.number(), z.boolean()], 'Use text, a number or a boolean.');

const tests = {
  equals: Value.optional().describe('Compared as text, so 7 equals "7"'),
  startsWith: Text.optional(),
  endsWith: Text.optional(),
  contains: Text.optional(),
  matches: Text.max(256).optional().describe('`*` stands for any text and `?` for one character'),
  min: z.number().optional().describe('A number that is at least this'),
  max: z.number().optional().describe('A number that is at most this'),
  exists: z.boolean().optional().describe('Whether there is a value at all'),
};

const Test = z.strictObject({
  of: z.enum(['location', 'parameter', 'qualifier', 'source']).optional(),
  attribute: Id.optional().describe(
    'Tests this attribute of the location or parameter, not its id',
  ),
  ...tests,
});

export interface Constraint extends z.infer<typeof Test> {
  all?: Constraint[];
  any?: Constraint[];
  not?: Constraint;
}

const Constraint: z.ZodType<Constraint> = Test.extend({
  all: z.array(z.lazy(() => Constraint)).optional(),
  any: z.array(z.lazy(() => Constraint)).optional(),
  not: z.lazy(() => Constraint).optional(),
})
  .superRefine((constraint, context) => {
    const message = faultOf(constraint);
    if (message !== undefined) context.addIssue({ code: 'custom', message });
  })
  .meta({
    id: 'Constraint',
    description: '`of` with tests that one value must pass, or one of `all`, `any` and `not`',
  });

function faultOf(constraint: Constraint): string | undefined {
  const { of, attribute, exists, min = -Infinity, max = Infinity } = constraint;
  const fields = Object.keys(constraint);
  const joiner = fields.find((name) => ['all', 'any', 'not'].includes(name));
  if (joiner) return fields.length > 1 ? `\`${joiner}\` must stand alone.` : undefined;
  if (!of) return 'Give `of` (location, parameter, qualifier or source), `all`, `any` or `not`.';
  if (attribute !== undefined && (of === 'qualifier' || of === 'source')) {
    return `A ${of} has no attributes. Leave \`attribute\` out to test its id.`;
  }
  const given = fields.filter((name) => name in tests).length;
  if (given === 0) return `Give a test: ${Object.keys(tests).join(', ')}.`;
  if (exists === false && given > 1) return 'A value that does not exist can pass no other test.';
  return min > max ? `\`min\` is ${min}, which is above \`max\`, ${max}.` : undefined;
}

const ids = (description: string): z.ZodOptional<z.ZodArray<typeof Id>> =>
  z.array(Id).min(1, 'Give at least one id, or leave it out.').optional().describe(description);

const Selector = z.strictObject({
  locations: ids('At any of these locations'),
  parameters: ids('Of any of these parameters'),
  qualifiers: ids('With any of these qualifiers'),
  exactQualifiers: z.array(Id).optional().describe('With just these qualifiers; `[]` means none'),
  sources: ids('From any of these sources'),
  where: Constraint.optional(),
});
export type Selector = z.infer<typeof Selector>;

const Grouping = z.strictObject({ of: z.enum(['location', 'parameter']), attribute: Id });
export type Grouping = z.infer<typeof Grouping>;

export const ViewPeriod = z
  .strictObject({ from: OffsetText.optional(), to: OffsetText.optional() })
  .describe('What a viewer should show, as ISO 8601 durations from now. It limits no read');

export const Filter = z
  .strictObject({
    name: Text.optional().describe('The name to show'),
    description: Text.optional(),
    series: z
      .array(Selector)
      .optional()
      .describe('Its own series: those that meet every field of any one of these'),
    where: Constraint.optional().describe('Narrows `series`. Without that, it picks from all'),
    children: z.array(Id).optional().describe('Filters whose series belong to this one too'),
    groupBy: z
      .array(Grouping)
      .max(8)
      .optional()
      .describe('Adds a child `id/value` per value of an attribute, a level for each'),
    viewPeriod: ViewPeriod.optional(),
  })
  .refine(({ where, children, series }) => !(where && children?.length && !series), {
    path: ['where'],
    error:
      'It does not narrow `children`. Put it in each child, or say what it narrows in `series`.',
  });
export type Filter = z.infer<typeof Filter>;

export const FILTERS: Kind<Filter> = 'filter';
