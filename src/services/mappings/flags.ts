import type { FlagCode } from '../../formats/output/flags.ts';
import { MISSING } from '../../hydro/series/flags.ts';
import type { FlagRule } from './schema.ts';

const SPARE = 100;
const LARGEST_INT = 2 ** 31 - 1;

/** The code of each flag from 0 to 9: the first listed, or else its own number. */
export function flagCodes(rules: readonly FlagRule[]): FlagCode[] {
  const taken = new Set(rules.map(({ external }) => String(external)));
  return Array.from({ length: MISSING + 1 }, (_, flag) => {
    const listed = rules.filter(({ internal }) => internal === flag).map((rule) => rule.external);
    // Where the other side means something else by 1, the flag 1 becomes 101.
    let own = flag;
    while (taken.has(String(own))) own += SPARE;
    const integer = Number(listed.find(isInteger) ?? own);
    return { code: listed.at(0) ?? own, integer };
  });
}

/** The flag of each code, including all that `flagCodes` may give. */
export function flagsByCode(rules: readonly FlagRule[]): Map<string, number> {
  return new Map([
    ...flagCodes(rules).map(({ integer }, flag) => [String(integer), flag] as const),
    ...rules.map(({ external, internal }) => [String(external), internal] as const),
  ]);
}

function isInteger(code: string | number): boolean {
  return /^(0|-?[1-9]\d*)$/.test(String(code)) && Math.abs(Number(code)) <= LARGEST_INT;
}
