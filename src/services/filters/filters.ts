import { readFilters } from '../../formats/fews-config/filters.ts';
import type { FilterOptions } from '../../formats/fews-config/series-sets.ts';
import type { InputFile } from '../../formats/reading.ts';
import type { Store } from '../../store/store.ts';
import { collection, type Collection } from '../definitions/collection.ts';
import { storeUpload, type Sender, type UploadReport } from '../definitions/upload.ts';
import { checkFilters, filterRules } from './rules.ts';
import { Filter, FILTERS } from './schema.ts';

export interface Filters extends Collection<Filter> {
  /** Stores the filters of a Delft-FEWS Filters.xml, all or none. */
  upload(file: InputFile, options: FilterOptions & Sender): Promise<UploadReport>;
}

export function filters(store: Store): Filters {
  const target = { kind: FILTERS, schema: Filter, check: checkFilters };
  return {
    ...collection(store, filterRules),
    upload: async (file, options) =>
      storeUpload(store, target, await readFilters(file, options), options),
  };
}
