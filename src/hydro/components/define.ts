import { z } from 'zod';
import type { Curve } from '../reservoir/curves.ts';
import { Id } from '../series/identity.ts';
import { parseTime } from '../time/iso.ts';
import { TimeText } from '../time/schemas.ts';
import type { Source } from './sources.ts';

const MOST_BAYS = 100;

const Role = z.enum(['release', 'loss', 'gain']);
export type Role = z.infer<typeof Role>;

/** Inputs by the names that a type gives them. One that is undefined is not read. */
export type Sources = Readonly<Record<string, Source | undefined>>;

/** The inputs' values in SI units, NaN where unknown. A reservoir may have no tailwater at all. */
export type Columns<Reads extends Sources> = {
  readonly [Name in keyof Reads]: 'tailwater' extends Reads[Name]
    ? Float64Array | undefined
    : Float64Array;
};

/** What a flow may depend on besides its inputs. `times` are those of the columns' values. */
export interface Setting {
  readonly times: Float64Array;
  readonly curves: readonly Curve[];
}

/** What a type does with a component's fields. Warnings complete "Component "x" …". */
export interface Behaviour<Fields, Reads extends Sources = Sources> {
  reads(fields: Fields): Reads;
  /** The flow in m3/s for each value of the columns. It is NaN where an input is. */
  discharge(fields: Fields, columns: Columns<Reads>, setting: Setting): Float64Array;
  /** A doubt about the fields alone. */
  warning?(fields: Fields): string | undefined;
  /** A doubt about the data. It gets the values of each input's own points. */
  inspect?(fields: Fields, points: Columns<Reads>, curves: readonly Curve[]): string | undefined;
}

export type Refuse = (field: string, message: string) => void;

type FieldsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export interface Definition<
  Type,
  Shape extends z.ZodRawShape,
  Reads extends Sources,
> extends Behaviour<FieldsOf<Shape>, Reads> {
  readonly type: Type;
  readonly description: string;
  readonly fields: Shape;
  /** The default role, if it is not `release`. */
  readonly role?: Role;
  /** Refuses fields that are valid alone but not together. */
  check?(fields: FieldsOf<Shape>, refuse: Refuse): void;
}

const commonFields = {
  id: Id.describe('Names the component in results, and is the default qualifier of its input'),
  bays: z
    .array(Id)
    .min(1)
    .max(MOST_BAYS)
    .optional()
    .describe('Makes one such outlet per name, `<id>.<name>`, each with its own input and result'),
  validFrom: TimeText.optional().describe('Before this time it gives 0 and needs no input'),
  validTo: TimeText.optional().describe('From this time on it gives 0 and needs no input'),
};

type CommonShape<Type extends string> = typeof commonFields & {
  type: z.ZodLiteral<Type>;
  role: z.ZodDefault<typeof Role>;
};

type ComponentType<
  Type extends string,
  Shape extends z.ZodRawShape,
  Reads extends Sources,
> = Definition<Type, Shape, Reads> & {
  readonly schema: z.ZodObject<CommonShape<Type> & Shape, z.core.$strict>;
};

/** Gives a type its schema: its own fields, and those that every component has. */
export function defineComponent<
  const Type extends string,
  Shape extends z.ZodRawShape,
  const Reads extends Sources,
>(definition: Definition<Type, Shape, Reads>): ComponentType<Type, Shape, Reads> {
  const { id, ...options } = commonFields;
  const type = z.literal(definition.type).describe('The kind of component');
  const role = Role.default(definition.role ?? 'release').describe(
    'Whether its flow counts as outflow, as a loss or as a gain',
  );
  const schema = z
    .strictObject({ id, type, ...definition.fields, role, ...options })
    .superRefine((component, context) => {
      const refuse: Refuse = (field, message) => {
        context.addIssue({ code: 'custom', path: [field], message });
      };
      checkPeriod(component as FieldsOf<typeof commonFields>, refuse);
      definition.check?.(component as FieldsOf<Shape>, refuse);
    })
    .describe(definition.description);
  return { ...definition, schema };
}

interface Dated {
  readonly validFrom?: string;
  readonly validTo?: string;
}

/** When something is in force: from `from` up to but without `until`. */
export function periodOf({ validFrom = '', validTo = '' }: Dated): { from: number; until: number } {
  return { from: parseTime(validFrom) ?? -Infinity, until: parseTime(validTo) ?? Infinity };
}

function checkPeriod(dated: Dated, refuse: Refuse): void {
  const { from, until } = periodOf(dated);
  if (until > from) return;
  const { validFrom = '', validTo = '' } = dated;
  refuse('validTo', `It must be after validFrom, ${validFrom}, but is ${validTo}.`);
}
