import { element, xml, type Xml } from '../../formats/xml/template.ts';
import { JSON_TYPE, XML_TYPE } from './answers.ts';
import { SERVICE, VERSION } from './call.ts';
import { DESCRIPTION_FORMATS } from './describe-sensor.ts';
import { RESPONSE_FORMATS } from './get-observation.ts';
import { SOAP_TYPE } from './soap.ts';

const ANY = 'any';
type Domain = readonly string[] | typeof ANY;

/** An operation as the capabilities describe it: its links, and the values of its parameters. */
export interface Listing {
  readonly name: string;
  readonly get?: string;
  readonly post?: string;
  readonly parameters: Readonly<Record<string, Domain>>;
}

export interface Ids {
  readonly features: readonly string[];
  readonly properties: readonly string[];
  readonly procedures: readonly string[];
}

export function sosListings(url: string, ids: Ids, sections: readonly string[]): Listing[] {
  const { features, properties, procedures } = ids;
  const links = { get: `${url}?`, post: url };
  const anyIds = { procedure: ANY, observedProperty: ANY, featureOfInterest: ANY } as const;
  const reads: Record<string, Listing['parameters']> = {
    GetCapabilities: {
      AcceptVersions: [VERSION],
      AcceptFormats: [XML_TYPE, JSON_TYPE],
      Sections: sections,
    },
    DescribeSensor: { procedure: procedures, procedureDescriptionFormat: DESCRIPTION_FORMATS },
    GetObservation: {
      offering: procedures,
      procedure: procedures,
      observedProperty: properties,
      featureOfInterest: features,
      temporalFilter: ANY,
      spatialFilter: ANY,
      responseFormat: RESPONSE_FORMATS,
    },
    GetFeatureOfInterest: { ...anyIds, spatialFilter: ANY },
    GetDataAvailability: { ...anyIds, offering: ANY },
  };
  return [
    ...Object.entries(reads).map(([name, parameters]) => ({ name, ...links, parameters })),
    { name: 'InsertObservation', post: url, parameters: { offering: ANY } },
  ];
}

export function fewsListings(url: string, { features, properties }: Ids): Listing[] {
  const link = (name: string): Listing => ({ name, get: `${url}?request=${name}`, parameters: {} });
  const observation = link('GetObservation');
  const times = { beginPosition: ANY, endPosition: ANY, analysisTime: ANY } as const;
  const parameters = { featureId: features, observedProperty: properties, ...times };
  return [
    link('GetCapabilities'),
    link('GetFeature'),
    { ...observation, post: observation.get, parameters },
  ];
}

/** With `bindings`, each link says in which forms it takes requests. */
export function operationsMetadata(listings: readonly Listing[], bindings: boolean): Xml {
  const link = (name: string, href: string | undefined, types: Domain): Xml | undefined => {
    const constraint = bindings && domain('ows:Constraint', 'Content-Type', types);
    return href === undefined ? href : xml`<${name} xlink:href="${href}">${constraint}</${name}>`;
  };
  const operations = listings.map(
    ({ name, get, post, parameters }) => xml`<ows:Operation name="${name}">
      <ows:DCP><ows:HTTP>
        ${link('ows:Get', get, ['application/x-kvp'])}
        ${link('ows:Post', post, [XML_TYPE, 'text/xml', SOAP_TYPE])}
      </ows:HTTP></ows:DCP>
      ${Object.entries(parameters).map(([key, values]) => domain('ows:Parameter', key, values))}
    </ows:Operation>`,
  );
  return xml`<ows:OperationsMetadata>
    ${operations}
    ${domain('ows:Parameter', 'service', [SERVICE])}
    ${domain('ows:Parameter', 'version', [VERSION])}
  </ows:OperationsMetadata>`;
}

function domain(tag: string, name: string, values: Domain): Xml {
  return xml`<${tag} name="${name}">${possible(values)}</${tag}>`;
}

function possible(values: Domain): Xml {
  if (values === ANY) return xml`<ows:AnyValue/>`;
  if (values.length === 0) return xml`<ows:NoValues/>`;
  return xml`<ows:AllowedValues>${values.map((value) => element('ows:Value', value))}</ows:AllowedValues>`;
}
