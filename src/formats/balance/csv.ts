import { literal, OutputBuffer } from '../output/buffer.ts';
import { listCell, textCell } from '../output/cells.ts';
import { writeNumber } from '../output/numbers.ts';
import { timeWriter } from '../output/times.ts';
import type { Output } from '../writing.ts';
import { columnsOf, QUANTITIES, type BalanceDocument } from './document.ts';

const COMMA = literal(',');
const EMPTY = literal('');
const NEW_LINE = literal('\n');

/** A table has no other place for warnings, so they stand in a last column of the first line. */
export async function* writeBalanceCsv(document: BalanceDocument): Output {
  const { components, warnings } = document;
  const out = new OutputBuffer();
  const writeTime = timeWriter(out, document.zone);
  const hasWarnings = warnings.length > 0;
  const header = [
    'time',
    ...QUANTITIES.map(([name, unit]) => `${name} [${unit}]`),
    ...components.map((id) => `discharge@${id} [m3/s]`),
    'flag',
    'reasons',
    ...(hasWarnings ? ['warnings'] : []),
  ];
  const laterEnd = hasWarnings ? literal(',\n') : NEW_LINE;
  let end = hasWarnings ? literal(`,${textCell(warnings.join(' '))}\n`) : NEW_LINE;

  out.text(`${header.map((name) => textCell(name)).join(',')}\n`);
  for await (const balance of document.pieces) {
    const columns = columnsOf(balance);
    yield* out.rows(balance.times.length, (row) => {
      writeTime(balance.times[row]);
      for (const column of columns) {
        out.put(COMMA);
        writeNumber(out, column[row], EMPTY);
      }
      out.put(COMMA);
      writeNumber(out, balance.flags[row], EMPTY);
      out.put(COMMA);
      const reasons = balance.reasonsAt(row);
      if (reasons.length > 0) out.text(listCell(reasons));
      out.put(end);
      end = laterEnd;
    });
  }
  const hadNoRows = end !== laterEnd;
  if (hadNoRows) {
    out.text(','.repeat(header.length - 2));
    out.put(end);
  }
  yield out.take();
}
