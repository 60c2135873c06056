/** Powers of length, time and mass. */
export type Dimension = readonly [length: number, time: number, mass: number];

export interface Unit {
  readonly dimension: Dimension;
  /** The size in SI units is `size / per`. Both are kept so that 1/3600 stays exact. */
  readonly size: number;
  readonly per: number;
}

const FOOT = 0.3048;
const CUBIC_FOOT = 0.028316846592;
const ACRE_FOOT = 1233.48183754752;
const US_GALLON = 0.003785411784;
const DAY = 86_400;

type Row = readonly [spellings: string, size: number, per?: number];

/** Spellings are separated by commas, and written as `fold` leaves them. */
const quantities: readonly (readonly [Dimension, readonly Row[]])[] = [
  [
    [1, 0, 0],
    [
      ['m,meter,meters,metre,metres', 1],
      // These name a datum, which no factor can change.
      ['masl,m a.s.l.,m asl,mamsl,m msl,m+msl,mAHD,m AHD,mAOD,m AOD,mNAP,m NAP,m+NAP', 1],
      ['m NHN,m+NHN,m NN,m+NN,msnm,m s.n.m.', 1],
      ['cm,centimeter,centimeters,centimetre,centimetres', 1, 100],
      ['mm,millimeter,millimeters,millimetre,millimetres', 1, 1000],
      ['km', 1000],
      ['ft,feet,foot,[ft_i],ft msl,ft amsl', FOOT],
      ['in,inch,inches,[in_i]', 0.0254],
      ['mi,mile,miles', 1609.344],
    ],
  ],
  [
    [2, 0, 0],
    [
      ['m2,sq m', 1],
      ['ha,hectare,hectares', 1e4],
      ['km2,sq km', 1e6],
      ['acre,acres,ac', 4046.8564224],
      ['ft2,sq ft', 0.09290304],
      ['mi2,sq mi', 2589988.110336],
    ],
  ],
  [
    [3, 0, 0],
    [
      ['m3,cubic meter,cubic meters,cubic metre,cubic metres', 1],
      ['mm3', 1, 1e9],
      // A bare `ml` is left unknown: in a water record it is as likely to mean megalitres.
      ['mL', 1, 1e6],
      ['L,l,liter,liters,litre,litres', 1, 1000],
      ['ML,Ml,megaliter,megaliters,megalitre,megalitres,dam3,TCM', 1e3],
      // In this field Mm3 is a million cubic metres, not a cubic megametre.
      ['hm3,Mm3,MCM,GL,gigalitre,gigalitres', 1e6],
      ['km3,BCM', 1e9],
      ['ft3,cf,cft,cu ft,cubic foot,cubic feet,[ft_i]3', CUBIC_FOOT],
      ['Mcft,MCF', 28_316.846592],
      ['TMC,tmcft', 28_316_846.592],
      ['acre-ft,acre-feet,acre-foot,acre ft,acre feet,acre foot,ac-ft,ac ft,acft,af', ACRE_FOOT],
      ['TAF,KAF', 1_233_481.83754752],
      ['MAF', 1_233_481_837.54752],
      ['cfs-day,cfs-days,cfsd,sfd,dsf', 2446.5755455488],
      ['gal,gallon,gallons', US_GALLON],
      ['MG,Mgal', 3785.411784],
    ],
  ],
  [
    [0, 1, 0],
    [
      ['s,sec,second', 1],
      ['min,minute', 60],
      ['h,hr,hour', 3600],
      ['d,day', DAY],
    ],
  ],
  [
    [3, -1, 0],
    [
      ['cms,cumec,cumecs', 1],
      ['cfs,cusec,cusecs', CUBIC_FOOT],
      ['kcfs', 28.316846592],
      ['lps', 1, 1000],
      ['MLD', 1000, DAY],
      ['MGD', 3785.411784, DAY],
      ['gpm', US_GALLON, 60],
    ],
  ],
  [
    [2, -3, 1],
    [
      ['mW', 1, 1000],
      ['W', 1],
      ['kW', 1e3],
      ['MW', 1e6],
      ['GW', 1e9],
    ],
  ],
];

export const namedUnits: ReadonlyMap<string, Unit> = new Map(
  quantities.flatMap(([dimension, rows]) =>
    rows.flatMap(([spellings, size, per = 1]) =>
      spellings.split(',').map((name) => [name, { dimension, size, per }] as const),
    ),
  ),
);

/** Words that multiply the unit after them, as in "million m3". */
export const multipliers: ReadonlyMap<string, number> = new Map([
  ['thousand', 1e3],
  ['million', 1e6],
  ['mio', 1e6],
  ['mio.', 1e6],
  ['triệu', 1e6],
  ['billion', 1e9],
]);
