import { z } from 'zod';
import { notFound } from '../../errors/suggest.ts';
import { geometryOf } from '../../formats/geojson/writer.ts';
import { station } from '../../formats/pi/header.ts';
import { elementsOf } from '../../formats/pi/xml-writer.ts';
import { element, xml, type Xml } from '../../formats/xml/template.ts';
import { Id } from '../../hydro/series/identity.ts';
import type { Site } from '../../services/catalogue/entries.ts';
import type { Services } from '../../services/services.ts';
import { storedFilter } from './filters.ts';
import { attributeElement, attributesOf, type Attribute } from './lists.ts';
import { documentVersion, filterId, ids, toggle, withoutEffect } from './query.ts';
import { defineRoute, JSON_TYPE, sendJson, sendXml, XML_TYPE } from './route.ts';

const GEO_DATUM = 'WGS 1984';
const CRS = { type: 'EPSG', properties: { code: 4326 } };

const Query = z.object({
  filterId,
  locationIds: ids('Only these locations'),
  parameterIds: ids('Only locations with a series of any of these parameters'),
  parameterGroupId: Id.optional().describe('The same, since each parameter is its own group'),
  showAttributes: toggle('Adds the attributes'),
  attributeIds: ids('Only these attributes'),
  showParentLocations: withoutEffect,
  includeLocationRelations: withoutEffect,
  includeTimeDependency: withoutEffect,
  documentFormat: z.enum(['PI_XML', 'PI_JSON', 'GEO_JSON']).default('PI_XML'),
  documentVersion,
});
type Query = z.output<typeof Query>;

interface PiLocation {
  readonly locationId: string;
  readonly fields: Record<string, string | undefined>;
  readonly attributes?: readonly Attribute[];
}

export const locations = defineRoute({
  path: 'locations',
  operationId: 'getFewsLocations',
  summary: 'the locations',
  query: Query,
  mediaTypes: [XML_TYPE, JSON_TYPE],

  async answer(query, { services, reply }) {
    const { documentFormat, documentVersion: version } = query;
    const sites = await sitesOf(services, query);
    const all = sites.map((site) => piLocation(site, query));
    if (documentFormat === 'PI_XML') {
      const content = [element('geoDatum', GEO_DATUM), all.map(asXml)];
      return sendXml(reply, { name: 'Locations', schema: 'pi_locations', version }, content);
    }
    if (documentFormat === 'PI_JSON') {
      return sendJson(reply, { version, geoDatum: GEO_DATUM, locations: all.map(asJson) });
    }
    const features = sites.map((site, i) => ({
      type: 'Feature',
      geometry: site.latitude === undefined ? null : geometryOf(site),
      properties: asJson(all[i]),
    }));
    return sendJson(reply, { type: 'FeatureCollection', crs: CRS, features });
  },
});

async function sitesOf(services: Services, query: Query): Promise<Site[]> {
  const { locationIds: locations, parameterIds, parameterGroupId: group } = query;
  const sites = await services.catalogue.sites(locations);
  const unknown = locations?.find((id) => !sites.some((site) => site.id === id));
  if (unknown !== undefined) throw notFound('location', unknown);

  const filter = await storedFilter(services, query.filterId);
  const parameters = parameterIds ?? (group === undefined ? undefined : [group]);
  if (filter === undefined && !parameters) return sites;
  const entries = await services.catalogue.entries({ filter, locations, parameters });
  const inGroup = entries.filter(({ parameter }) => parameter === (group ?? parameter));
  const chosen = new Set(inGroup.map(({ location }) => location));
  return sites.filter(({ id }) => chosen.has(id));
}

function piLocation(site: Site, { showAttributes, attributeIds }: Query): PiLocation {
  const { stationName: shortName = site.id, ...position } = station(site);
  const isWanted = ({ id }: Attribute): boolean => attributeIds?.includes(id) ?? true;
  return {
    locationId: site.id,
    fields: { shortName, ...position, parentLocationId: site.parent },
    attributes: showAttributes ? attributesOf(site.attributes).filter(isWanted) : undefined,
  };
}

function asJson({ locationId, fields, attributes }: PiLocation): object {
  return { locationId, ...fields, attributes };
}

function asXml({ locationId, fields, attributes }: PiLocation): Xml {
  return xml`<location locationId="${locationId}">
    ${elementsOf(fields)}
    ${attributes?.map(attributeElement)}
  </location>`;
}
