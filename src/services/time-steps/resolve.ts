import { invalid, quote } from '../../errors/faults.ts';
import { suggestion } from '../../errors/suggest.ts';
import type { Reservoir } from '../../hydro/reservoir/schema.ts';
import { parseDuration, type Duration } from '../../hydro/time/duration.ts';
import { everyDuration, steppingOf, unfitForBalance } from '../../hydro/time/stepping.ts';
import type { Stepping } from '../../hydro/time/stepping.ts';
import { A_STEP_OR_ID, type TimeStep } from '../../hydro/time/time-step.ts';
import { definitionsById, type Kind } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';

export const TIME_STEPS: Kind<TimeStep> = 'time step';

export interface StepChoice {
  /** A duration, or the id of a stored time step. */
  readonly step?: Duration | string;
  readonly offset?: Duration;
}

/** `prefix` goes before the paths of faults. */
export async function resolveStep(
  view: View,
  { step, offset }: StepChoice,
  prefix = '',
): Promise<Stepping | undefined> {
  if (typeof step !== 'string') return step && everyDuration(step, offset);
  const stored = (await definitionsById(view, TIME_STEPS, [step])).get(step);
  if (!stored) {
    const hint = suggestion(step, (await definitionsById(view, TIME_STEPS)).keys());
    const message = `${quote(step)} is not ${A_STEP_OR_ID}.${hint}`;
    throw invalid({ path: `${prefix}step`, message });
  }
  if (offset) {
    const message = `It shifts only a duration. The time step ${quote(step)} has its own times.`;
    throw invalid({ path: `${prefix}offset`, message });
  }
  return steppingOf(step, stored);
}

export async function resolveBalanceStep(
  view: View,
  choice: StepChoice,
  prefix = '',
): Promise<Stepping | undefined> {
  const stepping = await resolveStep(view, choice, prefix);
  const message = stepping && unfitForBalance(stepping);
  if (message !== undefined) throw invalid({ path: `${prefix}step`, message });
  return stepping;
}

/** The step of a reservoir's computed series. `prefix` is the path of its `balance`. */
export function ownStep(
  view: View,
  { balance: { step, offset = '' } }: Reservoir,
  prefix = 'balance.',
): Promise<Stepping | undefined> {
  const choice = { step: parseDuration(step ?? '') ?? step, offset: parseDuration(offset) };
  return resolveBalanceStep(view, choice, prefix);
}

/** The same for many stored reservoirs, whose steps are known to exist, in one query. */
export async function ownSteps(
  view: View,
  reservoirs: Iterable<Reservoir>,
): Promise<(reservoir: Reservoir) => Stepping | undefined> {
  const ids = [...reservoirs].flatMap(({ balance: { step } }) =>
    step === undefined || parseDuration(step) ? [] : step,
  );
  const stored = await definitionsById(view, TIME_STEPS, ids);
  const steppings = new Map([...stored].map(([id, step]) => [id, steppingOf(id, step)]));
  return ({ balance: { step = '', offset = '' } }) => {
    const duration = parseDuration(step);
    return duration ? everyDuration(duration, parseDuration(offset)) : steppings.get(step);
  };
}
