import { parseZone } from '../../hydro/time/zone.ts';

/** The names that the FEWS schemas list. Many mean something else outside FEWS: BST is Bangladesh. */
const ZONES = new Map(
  Object.entries({
    ...{ MIT: '-11:00', HST: '-10:00', MST: '-07:00', PNT: '-07:00', EST: '-05:00', PRT: '-04:00' },
    ...{ CAT: '+02:00', EAT: '+03:00', PLT: '+05:00', IST: '+05:30', BST: '+06:00', VST: '+07:00' },
    ...{ PRC: '+08:00', JST: '+09:00', ROK: '+09:00', ACT: '+09:30', ACST: '+09:30' },
    ...{ AEST: '+10:00', AEDT: '+11:00', SST: '+11:00' },
    AST: 'America/Anchorage',
    PST: 'America/Los_Angeles',
    MST7MDT: 'America/Denver',
    CST: 'America/Chicago',
    IET: 'America/Indiana/Indianapolis',
    CNT: 'America/St_Johns',
    AGT: 'America/Argentina/Buenos_Aires',
    BET: 'America/Sao_Paulo',
    PYST: 'America/Asuncion',
    'GMT/BST': 'Europe/London',
    WET: 'Europe/Lisbon',
    CET: 'Europe/Brussels',
    MET: 'Europe/Brussels',
    EET: 'Europe/Athens',
    AZT: 'Asia/Baku',
    NET: 'Asia/Yerevan',
    AWT: 'Australia/Perth',
    AET: 'Australia/Sydney',
    NST: 'Pacific/Auckland',
  }),
);

/** The IANA name or the offset for a FEWS zone. One that is not known comes back as it is. */
export function zoneName(text: string): string {
  return ZONES.get(text) ?? parseZone(text)?.id ?? text;
}
