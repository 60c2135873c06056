import { attributes, type Xml } from '../xml/template.ts';

export const NAMESPACES = {
  sos: 'http://www.opengis.net/sos/2.0',
  swes: 'http://www.opengis.net/swes/2.0',
  ows: 'http://www.opengis.net/ows/1.1',
  fes: 'http://www.opengis.net/fes/2.0',
  gda: 'http://www.opengis.net/sosgda/1.0',
  wml2: 'http://www.opengis.net/waterml/2.0',
  om: 'http://www.opengis.net/om/2.0',
  gml: 'http://www.opengis.net/gml/3.2',
  sf: 'http://www.opengis.net/sampling/2.0',
  sams: 'http://www.opengis.net/samplingSpatial/2.0',
  swe: 'http://www.opengis.net/swe/2.0',
  sml: 'http://www.opengis.net/sensorml/2.0',
  wfs: 'http://www.opengis.net/wfs/2.0',
  xlink: 'http://www.w3.org/1999/xlink',
  xs: 'http://www.w3.org/2001/XMLSchema',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
} as const;

export type Prefix = keyof typeof NAMESPACES;

const SCHEMAS = {
  sos: 'sos/2.0/sos.xsd',
  swes: 'swes/2.0/swes.xsd',
  ows: 'ows/1.1.0/owsAll.xsd',
  wml2: 'waterml/2.0/waterml2.xsd',
  sml: 'sensorML/2.0/sensorML.xsd',
};

/** For a root's start tag: declares the prefixes, and says where the schemas of `located` are. */
export function declarations(
  located: readonly (keyof typeof SCHEMAS)[],
  others: readonly Prefix[] = [],
): Xml {
  const prefixes = [...located, ...others, 'xsi' as const];
  const schemas = located.map(
    (key) => `${NAMESPACES[key]} http://schemas.opengis.net/${SCHEMAS[key]}`,
  );
  return attributes({
    ...Object.fromEntries(prefixes.map((prefix) => [`xmlns:${prefix}`, NAMESPACES[prefix]])),
    'xsi:schemaLocation': schemas.join(' ') || undefined,
  });
}
