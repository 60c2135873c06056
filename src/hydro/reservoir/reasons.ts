import { DOUBTFUL_POINT, GAP } from '../series/doubts.ts';
import type { OutletFlow } from './flows.ts';
import type { Negatives } from './schema.ts';
import { NO_CURVE, NOT_IN_TABLE, OUTSIDE_CURVE } from './storage.ts';
import type { Timeline } from './timeline.ts';

/** What a balance knows of each edge, beyond the numbers that it shows. */
export interface Evidence {
  readonly opening: Timeline['opening'];
  /** Whether flows were computed at the first edge. */
  readonly opensWithFlows: boolean;
  /** Before any clamping. */
  readonly inflow: Float64Array;
  readonly negatives: Negatives;
  readonly doubts: Uint8Array;
  readonly storageFaults: Uint8Array;
  readonly flows: readonly OutletFlow[];
  readonly lacksTailwater: (edge: number) => boolean;
}

const NONE: readonly string[] = [];

export function reasonsAt(evidence: Evidence, edge: number): readonly string[] {
  const inflow = evidence.inflow[edge];
  const doubts = evidence.doubts[edge];
  if (inflow >= 0 && doubts === 0) return NONE;
  const reasons = Number.isNaN(inflow) ? whyUnknown(evidence, edge) : [];
  if (doubts & GAP) reasons.push('gap');
  if (doubts & DOUBTFUL_POINT) reasons.push('doubtful-input');
  if (inflow < 0) reasons.push(evidence.negatives === 'keep' ? 'negative' : 'clamped');
  return reasons;
}

function whyUnknown(evidence: Evidence, edge: number): string[] {
  const reasons: string[] = edge === 0 ? [evidence.opening] : [];
  const faults = evidence.storageFaults[edge];
  if (faults & NO_CURVE) reasons.push('no-curve');
  if (faults & OUTSIDE_CURVE) reasons.push('level-outside-curve');
  if (faults & NOT_IN_TABLE) reasons.push('level-not-in-table');
  if (edge > 0 || evidence.opensWithFlows) {
    const unknown = evidence.flows.filter(({ values }) => Number.isNaN(values[edge]));
    reasons.push(...unknown.map(({ id }) => `missing-input:${id}`));
    if (unknown.length > 0 && edge > 0 && evidence.lacksTailwater(edge))
      reasons.push('no-tailwater');
  }
  return reasons.length > 0 ? reasons : ['out-of-range'];
}
