import { Reservoir } from '../../hydro/reservoir/schema.ts';
import type { Location } from '../definitions/kinds.ts';

export const EXAMPLE_ID = 'example';

const name = 'Example Reservoir (synthetic)';
const timeZone = 'Europe/Lisbon';

export const exampleLocation: Location = { name, latitude: 40.3, longitude: -7.9, timeZone };

export const LEVELS = [180, 185, 190, 195, 200, 205, 210, 215];
export const STORAGES = [0, 1.1e6, 3.9e6, 8.7e6, 15.8e6, 25.5e6, 38e6, 53.6e6];

export const exampleReservoir = Reservoir.parse({
  name,
  timeZone,
  storageCurves: [{ level: LEVELS, storage: STORAGES }],
  components: [
    { id: 'spillway', type: 'free-spillway', elevation: 208, width: 45 },
    { id: 'gate', type: 'gated-spillway', elevation: 199, width: 4, bays: ['1', '2'] },
    { id: 'supply', type: 'measured' },
  ],
  balance: { step: 'PT1H' },
});
