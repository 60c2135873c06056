import { quote } from '../../errors/faults.ts';
import { TooLarge } from '../../errors/refusals.ts';
import { suggestion } from '../../errors/suggest.ts';
import type { InputFile } from '../reading.ts';
import { child, childrenNamed, filled, type Element } from '../xml/elements.ts';
import { configurationOf, misread, NO_EFFECT, placeholderIn } from './configuration.ts';
import { required, rootOf, type Configuration, type Note } from './configuration.ts';
import { allOf, constraintOf } from './constraints.ts';
import { selectorOf, type FilterOptions } from './series-sets.ts';
import { viewPeriodOf } from './view-period.ts';

const SUBJECTS = ['location', 'parameter', 'qualifier'] as const;

const READ = [
  ...['description', 'child', 'timeSeriesSet', 'timeSeriesSetsId', 'timeSeries', 'groupBy'],
  ...['relativeViewPeriod', ...SUBJECTS.map((of) => `${of}Constraints`)],
];

/** What may be passed over. Anything else might narrow the filter, which then selects nothing. */
const EFFECTS = new Map(
  Object.entries({
    'A filter grants and denies nothing here.': 'viewPermission tableViewPermission editPermission',
    'Values are served as they are stored.':
      'visibilityControllingFlagSourceColumnId onlyReliableFlagSourceColumnId',
    'The series that it would add are not part of the filter.':
      'additionalTimeSeries locationRelationId',
    [NO_EFFECT]: `validationIconsViewPeriod validationIconsVisible lastValueVisible mapExtentId
      ignoreDoubtfulAndUnreliableFlagSourceColumnId ignoreDeletionsOutsideViewPeriod editable
      thresholdIconsBasedOnLastNonMissingValue`,
  }).flatMap(([effect, names]) => names.split(/\s+/).map((name) => [name, effect] as const)),
);

// Shared sets are written out in each filter that names them.
const MOST_ELEMENTS = 1_000_000;

/** Reads a Delft-FEWS Filters.xml. What cannot be resolved makes a filter narrower, never wider. */
export async function readFilters(file: InputFile, options: FilterOptions): Promise<Configuration> {
  const root = await rootOf(file, 'filters', 'Filters.xml');
  const definitions = childrenNamed(root, 'filter');
  const others = root.children.filter(({ name }) => !['filter', 'timeSeriesSets'].includes(name));
  const setsOf = setFinder(root);
  return configurationOf(file, { definitions, others }, (filter, note) => {
    const { id, name } = filter.attributes;
    const placeholder = placeholderIn([id, name]);
    if (placeholder !== undefined) note(placeholder, 'It is kept as it is written.');
    const sets = setsOf(filter);
    const periods = [filter, ...sets].flatMap((each) => childrenNamed(each, 'relativeViewPeriod'));
    return {
      name,
      description: filled(child(filter, 'description')?.text),
      ...ownSeries(filter, sets, note, options),
      children: unlessEmpty(childrenNamed(filter, 'child').map((c) => required(c, 'foreignKey'))),
      groupBy: unlessEmpty(groupingsOf(filter, note)),
      viewPeriod: viewPeriodOf(periods, note),
    };
  });
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** Makes the function that gives a filter's own sets, and those that it names. */
function setFinder(root: Element): (filter: Element) => Element[] {
  const shared = new Map<string, Element[]>();
  for (const group of childrenNamed(root, 'timeSeriesSets')) {
    const { id = '' } = group.attributes;
    if (shared.has(id)) throw misread(group, 'Its id is used twice in the file.');
    shared.set(id, childrenNamed(group, 'timeSeriesSet'));
  }
  let size = 0;
  const named = (reference: Element): Element[] => {
    const id = reference.text.trim();
    const sets = shared.get(id);
    if (!sets) {
      const hint = suggestion(id, shared.keys());
      throw misread(reference, `The file has no timeSeriesSets ${quote(id)}.${hint}`);
    }
    for (const set of sets) size += 1 + set.children.length;
    if (size <= MOST_ELEMENTS) return sets;
    throw new TooLarge(
      `The filters name over ${MOST_ELEMENTS} elements of shared sets. Split the file.`,
    );
  };
  return (filter) => [
    ...childrenNamed(filter, 'timeSeriesSet'),
    ...childrenNamed(filter, 'timeSeries'),
    ...childrenNamed(filter, 'timeSeriesSetsId').flatMap(named),
  ];
}

function ownSeries(
  filter: Element,
  sets: readonly Element[],
  note: Note,
  options: FilterOptions,
): object {
  const unread = filter.children.map(({ name }) => name).filter((name) => !READ.includes(name));
  for (const name of unread) {
    note(name, EFFECTS.get(name) ?? 'It is not known, so the filter has no series of its own.');
  }
  const series = sets.flatMap((set) => selectorOf(set, note, options) ?? []);
  const constraints = SUBJECTS.flatMap((of) =>
    childrenNamed(filter, `${of}Constraints`)
      .flatMap(({ children }) => children)
      .map((part) => constraintOf(part, of, note)),
  );
  const has = (name: string): boolean => child(filter, name) !== undefined;
  if (has('child') && constraints.length > 0) {
    throw misread(filter, 'It has both children and constraints. Move those to the children.');
  }
  if (unread.some((name) => !EFFECTS.has(name))) return {};
  if (sets.length > 0 || has('timeSeriesSetsId')) return { series, where: allOf(constraints) };
  // In FEWS, a view period without any set stands for all series that meet the constraints.
  const picksFromAll = !has('child') && (has('relativeViewPeriod') || constraints.length > 0);
  return picksFromAll ? { series: [{}], where: allOf(constraints) } : {};
}

function groupingsOf(filter: Element, note: Note): object[] {
  return (child(filter, 'groupBy')?.children ?? []).flatMap(({ name, text }) => {
    const of = /^(location|parameter)AttributeId$/.exec(name)?.[1];
    const placeholder = placeholderIn([text]);
    if (of !== undefined && placeholder === undefined) return { of, attribute: text.trim() };
    note(placeholder ?? name, 'No groups are made by it.');
    return [];
  });
}
