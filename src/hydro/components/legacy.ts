import type { GateColumns } from './gate.ts';
import { SQRT_2G, weirFlow } from './weir.ts';

/** The shape of every legacy law: a weir up to H = 1.5a, and an orifice above it. */
export interface LegacyLaw {
  readonly sill: number;
  readonly weir: { readonly elevation: number; readonly width: number };
  readonly weirCoefficient: number;
  /** Q = area(a)·√(2g·(H − jetShare·a)), with the coefficients counted in the area. */
  readonly area: (opening: number) => number;
  readonly jetShare: number;
}

export function legacyDischarge(law: LegacyLaw, { level, opening }: GateColumns): Float64Array {
  const { sill, weir, weirCoefficient, jetShare } = law;
  const flow = new Float64Array(level.length);
  let lip = NaN;
  let area = NaN;
  for (let i = 0; i < flow.length; i++) {
    const head = level[i] - sill;
    const lifted = Math.max(opening[i], 0);
    if (lifted !== lip) area = law.area((lip = lifted));
    if (Number.isNaN(head + lip)) flow[i] = NaN;
    else if (head > 1.5 * lip) flow[i] = area * SQRT_2G * Math.sqrt(head - jetShare * lip);
    else if (head >= 0) flow[i] = weirFlow(weirCoefficient, weir.width, level[i] - weir.elevation);
  }
  return flow;
}

/** Words the warning about a law that is physically wrong. */
export function legacyWarning(law: string, fault: string): string {
  return `uses the law "${law}", which ${fault}. Use "continuous" unless you are repeating an old study.`;
}

export const LINKED_FAULT = "gives the linked spillway's flow at low head instead of its own";
