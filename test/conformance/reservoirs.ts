import { referenceBytes, referenceJson } from './reference.ts';

/** Stores a real reservoir and uploads its files as they were published. Returns its case. */
export async function loadReservoir(server, id) {
  const folder = `hydrology/reservoirs/${id}`;
  const record = referenceJson(folder, 'case.json');
  await server.put(`/v1/reservoirs/${id}`, record.reservoir);
  for (const { file, options } of record.uploads) {
    await server.upload(referenceBytes(folder, file), options);
  }
  return record;
}
