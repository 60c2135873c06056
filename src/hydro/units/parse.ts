import { multipliers, namedUnits, type Unit } from './table.ts';

/** Lower-case spellings that mean one unit. `mw` could be MW or mW, so it is not among them. */
const anyCase = new Map<string, Unit | undefined>();
for (const [name, unit] of namedUnits) {
  const key = name.toLowerCase();
  const other = anyCase.has(key) ? anyCase.get(key) : unit;
  anyCase.set(key, other?.size === unit.size && other.per === unit.per ? unit : undefined);
}
// In a water record these are a mass, a conductance and a megametre, or at best a guess.
for (const misleading of ['mg', 'w', 's', 'h', 'd']) anyCase.delete(misleading);

const LONGEST_UNIT = 64;

/** Understands a named unit, a multiple (`1000 m3`) and a rate (`acre-ft/d`, `m3 s-1`). */
export function parseUnit(text: string): Unit | undefined {
  if (text.length > LONGEST_UNIT) return undefined;
  const spelling = fold(text);
  const [, amount, time] = /^(.+?)(?: ?\/ ?| per )(\w+)$/i.exec(spelling) ??
    /^(.+?)[ .*·](\w+?)\^?[-−]1$/.exec(spelling) ?? [spelling, spelling, ''];
  const unit = multiple(amount);
  if (!unit || !time) return unit;
  const period = namedUnits.get(time.toLowerCase());
  if (period?.dimension.join() !== '0,1,0') return undefined;
  const [length, duration, mass] = unit.dimension;
  return { dimension: [length, duration - 1, mass], size: unit.size, per: unit.per * period.size };
}

function fold(text: string): string {
  return text
    .replace(/10([³⁶⁹])/, '10^$1')
    .normalize('NFKC')
    .trim()
    .replace(/[\s_]+(?!i\])/g, ' ')
    .replace(/\*\*/g, '^')
    .replace(/(?<=[a-z\]])\^(?=[23])/gi, '')
    .replace(/ ?\+ ?/, '+');
}

function multiple(spelling: string): Unit | undefined {
  const whole = named(spelling);
  if (whole) return whole;
  const match = /^(10\^\d+|\d+(?:\.\d+)?(?:e\d+)?|\S+) ?(\D.*)$/i.exec(spelling);
  const count = match ? countOf(match[1]) : NaN;
  const unit = match && count > 0 && Number.isFinite(count) ? named(match[2].trim()) : undefined;
  return unit && { ...unit, size: unit.size * count };
}

function countOf(text: string): number {
  return multipliers.get(text.toLowerCase()) ?? Number(text.replace('10^', '1e'));
}

function named(spelling: string): Unit | undefined {
  return namedUnits.get(spelling) ?? anyCase.get(spelling.toLowerCase());
}
