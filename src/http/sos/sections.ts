import { procedureOf } from '../../formats/waterml/ids.ts';
import { element, xml, type Xml } from '../../formats/xml/template.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import type { Summary } from '../../services/catalogue/summaries.ts';
import { PATHS, VERSION, type Call } from './call.ts';
import { WATERML_PROCESS } from './describe-sensor.ts';
import { OBSERVATION_TYPES } from './insert-observation.ts';
import { distinct, FEATURE_TYPE, offeringJson, offeringsOf, offeringXml } from './offerings.ts';
import { fewsListings, operationsMetadata, sosListings } from './operations-metadata.ts';

/** One section of the capabilities, in both forms. */
export interface Section {
  readonly xml: Xml;
  readonly json: object;
}

const TITLE = 'Forebay';
const ABSTRACT = 'Reservoir observations and water balances';
const PROFILES = [
  ...['core', 'kvp-core', 'foiRetrieval', 'kvp-foiRetrieval'].map((name) => `SOS/2.0/conf/${name}`),
  'waterml/2.0/conf/xsd-measurement-timeseries-tvp',
].map((path) => `http://www.opengis.net/spec/${path}`);

export const SECTION_NAMES = [
  'ServiceIdentification',
  'ServiceProvider',
  'OperationsMetadata',
  'FilterCapabilities',
  'Contents',
  'All',
];

export function identification({ dialect }: Call): Section {
  const profiles = dialect === 'sos' ? PROFILES : [];
  return {
    json: { title: TITLE, abstract: ABSTRACT, profiles },
    xml: xml`<ows:ServiceIdentification>
      <ows:Title>${TITLE}</ows:Title>
      <ows:Abstract>${ABSTRACT}</ows:Abstract>
      <ows:ServiceType>OGC:SOS</ows:ServiceType>
      <ows:ServiceTypeVersion>${VERSION}</ows:ServiceTypeVersion>
      ${profiles.map((profile) => element('ows:Profile', profile))}
      <ows:Fees>NONE</ows:Fees>
      <ows:AccessConstraints>NONE</ows:AccessConstraints>
    </ows:ServiceIdentification>`,
  };
}

export function provider({ baseUrl }: Call): Section {
  return {
    json: { name: TITLE, site: `${baseUrl}/` },
    xml: xml`<ows:ServiceProvider>
      <ows:ProviderName>${TITLE}</ows:ProviderName>
      <ows:ProviderSite xlink:href="${baseUrl}/"/>
      <ows:ServiceContact/>
    </ows:ServiceProvider>`,
  };
}

export async function operations(call: Call, entries: readonly Entry[]): Promise<Section> {
  const { dialect, baseUrl, services } = call;
  const ids = {
    features: (await services.catalogue.sites()).map(({ id }) => id),
    properties: distinct(entries.map(({ parameter }) => parameter)),
    procedures: distinct(entries.map(procedureOf)),
  };
  const url = baseUrl + PATHS[dialect];
  const listings =
    dialect === 'sos' ? sosListings(url, ids, SECTION_NAMES) : fewsListings(url, ids);
  return { json: listings, xml: operationsMetadata(listings, dialect === 'sos') };
}

export const INSERTION: Section = {
  json: { observationTypes: OBSERVATION_TYPES },
  xml: xml`<sos:extension><sos:InsertionCapabilities>
    <sos:procedureDescriptionFormat>${WATERML_PROCESS}</sos:procedureDescriptionFormat>
    <sos:featureOfInterestType>${FEATURE_TYPE}</sos:featureOfInterestType>
    ${OBSERVATION_TYPES.map((type) => element('sos:observationType', type))}
  </sos:InsertionCapabilities></sos:extension>`,
};

export const FILTERS: Section = {
  json: { spatial: ['BBOX'], temporal: ['During', 'TEquals'] },
  xml: xml`<sos:filterCapabilities><fes:Filter_Capabilities>
    <fes:Conformance>
      <fes:Constraint name="ImplementsMinSpatialFilter"><ows:NoValues/><ows:DefaultValue>true</ows:DefaultValue></fes:Constraint>
      <fes:Constraint name="ImplementsMinTemporalFilter"><ows:NoValues/><ows:DefaultValue>true</ows:DefaultValue></fes:Constraint>
    </fes:Conformance>
    <fes:Spatial_Capabilities>
      <fes:GeometryOperands><fes:GeometryOperand name="gml:Envelope"/></fes:GeometryOperands>
      <fes:SpatialOperators><fes:SpatialOperator name="BBOX"/></fes:SpatialOperators>
    </fes:Spatial_Capabilities>
    <fes:Temporal_Capabilities>
      <fes:TemporalOperands><fes:TemporalOperand name="gml:TimeInstant"/><fes:TemporalOperand name="gml:TimePeriod"/></fes:TemporalOperands>
      <fes:TemporalOperators><fes:TemporalOperator name="During"/><fes:TemporalOperator name="TEquals"/></fes:TemporalOperators>
    </fes:Temporal_Capabilities>
  </fes:Filter_Capabilities></sos:filterCapabilities>`,
};

export function contents(summaries: readonly Summary[]): Section {
  const offerings = offeringsOf(summaries);
  return {
    json: { offerings: offerings.map(offeringJson) },
    xml: xml`<sos:contents><sos:Contents>${offerings.map(offeringXml)}</sos:Contents></sos:contents>`,
  };
}
