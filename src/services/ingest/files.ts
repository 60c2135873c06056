import { quote } from '../../errors/faults.ts';
import { InvalidInput } from '../../errors/refusals.ts';
import type { InputFile, ReadContext, SeriesDraft } from '../../formats/reading.ts';
import { readerFor } from '../../formats/registry.ts';

/** The traces with points in the files of one upload. */
export async function readFiles(
  files: readonly InputFile[],
  context: ReadContext,
): Promise<SeriesDraft[]> {
  if (files.length === 0) throw new InvalidInput('There is no file to read in the request.');
  // PI's binary values are read along with the XML that describes them.
  const unread = new Set(files.filter(({ name = '' }) => /\.bin$/i.test(name)));
  const documents = files.filter((file) => !unread.has(file));
  const companions = [...unread].map((file) => ({
    name: file.name,
    chunks() {
      unread.delete(file);
      return file.chunks();
    },
  }));

  const drafts: SeriesDraft[][] = [];
  for (const file of documents) {
    try {
      drafts.push(await (await readerFor(file)).read(file, context, companions));
    } catch (error) {
      if (!(error instanceof InvalidInput) || documents.length === 1) throw error;
      throw new InvalidInput(`${file.name ?? 'A part'}: ${error.message}`, error.faults);
    }
  }
  for (const { name = '' } of unread) {
    throw new InvalidInput(`${quote(name)} needs its PI-XML headers, in a file of the same name.`);
  }
  return drafts.flat().filter(({ points }) => points.times.length > 0);
}
