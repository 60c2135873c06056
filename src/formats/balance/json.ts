import { addTotals, NO_TOTALS, type Totals } from '../../hydro/reservoir/rows.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { literal, OutputBuffer, type Literal } from '../output/buffer.ts';
import { openObject } from '../output/members.ts';
import { writeNumber } from '../output/numbers.ts';
import { timeWriter } from '../output/times.ts';
import type { Output } from '../writing.ts';
import { columnsOf, QUANTITIES, type BalanceDocument } from './document.ts';

const FIRST_ROW = literal('{"time":"');
const NEXT_ROW = literal(',{"time":"');
const NULL = literal('null');
const END_OF_ROW = literal('}');

const UNITS = {
  ...Object.fromEntries(QUANTITIES.map(([name, unit]) => [name, unit])),
  components: 'm3/s',
  totals: 'm3',
};

export async function* writeBalanceJson(document: BalanceDocument): Output {
  const { reservoir = null, method, components } = document;
  const out = new OutputBuffer();
  const writeTime = timeWriter(out, document.zone);
  const labels = labelsOf(components);
  const afterNumbers = components.length > 0 ? '}' : ',"components":{}';
  const flagTexts = Array.from({ length: 10 }, (_, flag) =>
    literal(`${afterNumbers},"flag":${flag}`),
  );
  const warnings = new Set(document.warnings);
  let totals = NO_TOTALS;
  let opening = FIRST_ROW;

  const { issuedAt, ensemble, member } = document.forecast;
  const issued = issuedAt === undefined ? undefined : formatTime(issuedAt, document.zone);
  const head = { reservoir, issuedAt: issued, ensemble, member, method, units: UNITS };
  out.text(`${openObject(head)},"rows":[`);
  for await (const balance of document.pieces) {
    const columns = columnsOf(balance);
    yield* out.rows(balance.times.length, (row) => {
      out.put(opening);
      opening = NEXT_ROW;
      writeTime(balance.times[row]);
      for (let i = 0; i < columns.length; i++) {
        out.put(labels[i]);
        writeNumber(out, columns[i][row], NULL);
      }
      out.put(flagTexts[balance.flags[row]]);
      const reasons = balance.reasonsAt(row);
      if (reasons.length > 0) out.text(`,"reasons":${JSON.stringify(reasons)}`);
      out.put(END_OF_ROW);
    });
    totals = addTotals(totals, balance);
    for (const warning of balance.warnings) warnings.add(warning);
  }
  out.text(`],${JSON.stringify(ending(totals, [...warnings])).slice(1)}\n`);
  yield out.take();
}

/** What goes before each number of a row. */
function labelsOf(components: readonly string[]): Literal[] {
  const quantities = QUANTITIES.map(([name], i) => `${i === 0 ? '"' : ''},"${name}":`);
  const flows = components.map(
    (id, i) => `,${i === 0 ? '"components":{' : ''}${JSON.stringify(id)}:`,
  );
  return [...quantities, ...flows].map(literal);
}

function ending({ rowsLeftOut, ...volumes }: Totals, warnings: string[]): object {
  const rows = rowsLeftOut === 1 ? '1 row that has' : `${rowsLeftOut} rows that have`;
  if (rowsLeftOut > 0) warnings.push(`The totals leave out ${rows} no inflow.`);
  return { totals: volumes, warnings };
}
