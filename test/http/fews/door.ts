import { at, loadAlder, series } from '../../support/alder.ts';

export const BASE = '/FewsWebServices/rest/fewspiservice/v1';

/** From one clock time of 1 March 2024 to another. */
export const during = (from, to) => ({ startTime: at(from), endTime: at(to) });

export function doorOf(server) {
  const json = (path, query) =>
    server.get(`${BASE}/${path}`, { documentFormat: 'PI_JSON', ...query });
  return {
    json,
    xml: (path, query) => server.get(`${BASE}/${path}`, query),
    series: async (query) => (await json('timeseries', query)).timeSeries,
    /** The text of a plain 400; any other answer is told by its status and type. */
    async refusal(query, path = 'timeseries') {
      const { status, headers, text } = await server.send('GET', `${BASE}/${path}`, { query });
      const type = headers.get('content-type');
      return status === 400 && type.startsWith('text/plain')
        ? text
        : `Not refused: ${status} ${type}`;
    },
    post: (body, query, options) =>
      server.send('POST', `${BASE}/timeseries`, { body, query, ...options }),
  };
}

/** Each event as `clock value flag`, with the seconds only if they are not zero. */
export const eventsOf = ({ events = [] }) =>
  events.map(({ time, value, flag }) => `${time.replace(/:00$/, '')} ${value} ${flag}`);

export const valuesIn = ({ events = [] }) => events.map(({ value }) => Number(value));

export const formOf = (document, field = 'piTimeSeriesXmlContent') =>
  new URLSearchParams({ [field]: document }).toString();

export const piXml = ({ location = 'weir', parameter = 'stage', before = '', after = '' } = {}) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<TimeSeries xmlns="http://www.wldelft.nl/fews/PI" version="1.25"><timeZone>1.0</timeZone><series>
<header><type>instantaneous</type>${before}<locationId>${location}</locationId><parameterId>${parameter}</parameterId>
<timeStep unit="nonequidistant"/>${after}<missVal>-999.0</missVal><units>m</units></header>
<event date="2024-03-01" time="13:00:00" value="1.025e+2" flag="1"/></series></TimeSeries>`;

const weir = (parameter, readings, fields) =>
  series(parameter, readings, { location: 'weir', ...fields });

const forecast = (issued, value, fields) =>
  weir('inflow', { '12:00': value }, { issuedAt: at(issued), ...fields });

/** A synthetic river: the reservoir `alder`, and a gauge with every kind of series. */
export async function loadRiver(server) {
  await loadAlder(server);
  const attributes = { river: 'Alva', km: 12.5, tidal: false, uses: ['supply', 'power'] };
  const place = { name: 'The Weir', latitude: 40.5, longitude: -8.25, elevation: 100 };
  await server.put('/v1/locations/weir', { ...place, parent: 'alder', attributes });
  const stage = { name: 'Stage', unit: 'm', displayUnit: 'cm', usesDatum: true };
  await server.put('/v1/parameters/stage', { ...stage, attributes: { code: 7 } });
  const byHand = { value: 4, flag: 1, flagSource: 'MAN', comment: 'read & checked' };
  await server.upload({
    series: [
      weir('stage', { '01:00': 1, '02:00': null, '04:00': byHand, '05:00': 2.5 }, { step: 'PT1H' }),
      weir('opening', { '01:00': 0.1 }),
      weir('opening', { '01:00': 0.2 }, { qualifiers: ['left'] }),
      weir('opening', { '01:00': 0.3 }, { qualifiers: ['left', 'raw'] }),
      weir('opening', { '01:00': 0.4 }, { qualifiers: ['right'], source: 'scada' }),
      weir('inflow', { '01:00': 5 }),
      forecast('00:00', 10),
      forecast('03:00', 13),
      forecast('06:00', 16, { ensemble: 'EPS', member: '1' }),
      forecast('06:00', 17, { ensemble: 'EPS', member: 'control' }),
      forecast('06:00', 18, { ensemble: 'EPS', member: 'wet' }),
    ],
  });
}
