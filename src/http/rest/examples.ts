// The examples in the OpenAPI document. Tests send each of them to the server.

export const location = {
  name: 'Alder Dam',
  latitude: 40.25,
  longitude: -8.125,
  timeZone: 'Europe/Lisbon',
  attributes: { basin: 'Mondego' },
};

export const parameter = { name: 'Water temperature', unit: 'degC', interpolation: 'instant' };

export const reservoir = {
  name: 'Alder Dam',
  timeZone: 'Europe/Lisbon',
  storageCurves: [{ level: [100, 105, 110], storage: [0, 2_000_000, 5_500_000] }],
  components: [
    { id: 'spillway', type: 'free-spillway', elevation: 109.3, width: 19 },
    { id: 'gate', type: 'gated-spillway', elevation: 106, width: 4 },
  ],
};

const series = [
  {
    location: 'alder',
    parameter: 'level',
    unit: 'm',
    points: [
      { time: '2024-03-01T06:00:00Z', value: 107.19 },
      { time: '2024-03-01T07:00:00Z', value: 107.2 },
    ],
  },
  {
    location: 'alder',
    parameter: 'opening',
    qualifiers: ['gate'],
    unit: 'm',
    points: [{ time: '2024-03-01T06:00:00Z', value: 0.4 }],
  },
];

export const observations = { series };

export const table = `time,location,parameter,value,unit
2024-03-01T08:00:00Z,alder,level,107.22,m
2024-03-01T09:00:00Z,alder,level,107.26,m
`;

export const balance = { reservoir, series };

export const correction = { interpolation: 'mean', step: 'P1D' };

export const filter = {
  name: 'Levels by basin',
  series: [{ parameters: ['level', 'tailwater'] }],
  where: { not: { of: 'location', startsWith: 'test-' } },
  groupBy: [{ of: 'location', attribute: 'basin' }],
  viewPeriod: { from: '-P7D', to: 'P2D' },
};

export const filtersXml = `<filters xmlns="http://www.wldelft.nl/fews" version="1.1">
  <filter id="gates" name="Gate openings">
    <timeSeries><parameterId>opening</parameterId></timeSeries>
    <relativeViewPeriod unit="day" start="-10" end="0"/>
  </filter>
</filters>
`;

export const timeStep = { name: 'Dekads', daysOfMonth: [1, 11, 21], timeZone: 'Europe/Lisbon' };

export const timeStepsXml = `<timeSteps xmlns="http://www.wldelft.nl/fews">
  <timeStep id="rain-day" times="09:00" timeZone="AET"/>
</timeSteps>
`;
