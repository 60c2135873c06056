import { monitoringPoint, shape } from '../../formats/waterml/monitoring-point.ts';
import { declarations } from '../../formats/waterml/namespaces.ts';
import { OWN } from '../../formats/waterml/vocabulary.ts';
import { xml, type Xml } from '../../formats/xml/template.ts';
import type { Site } from '../../services/catalogue/entries.ts';
import { jsonAnswer, wantsJson, xmlAnswer } from './answers.ts';
import type { Answer, Call } from './call.ts';
import { selectionOf } from './selection.ts';
import { areaOf } from './spatial.ts';

export async function getFeatures(call: Call): Promise<Answer> {
  const asJson = wantsJson(call.parameters);
  const sites = await sitesOf(call);
  if (asJson) return jsonAnswer({ type: 'FeatureCollection', features: sites.map(geoJsonFeature) });
  return xmlAnswer(call.dialect === 'sos' ? featureResponse(sites) : wfsCollection(sites));
}

/** A location without series is a feature too, unless the request is about what is measured. */
async function sitesOf(call: Call): Promise<Site[]> {
  const { parameters, services } = call;
  const selection = await selectionOf(call);
  const sites = (await services.catalogue.sites(selection.locations)).filter(areaOf(parameters));
  const aboutSeries = ['observedProperty', 'procedure', 'offering'] as const;
  if (!aboutSeries.some((name) => parameters.has(name))) return sites;
  const entries = await services.catalogue.entries(selection);
  const measured = new Set(entries.map(({ location }) => location));
  return sites.filter(({ id }) => measured.has(id));
}

function geoJsonFeature({ id, latitude, longitude, ...properties }: Site): object {
  const point = { type: 'Point', coordinates: [longitude, latitude] };
  return { type: 'Feature', id, geometry: latitude === undefined ? null : point, properties };
}

function featureResponse(sites: readonly Site[]): Xml {
  const members = sites.map(
    (site, i) => xml`<sos:featureMember>${monitoringPoint(site, i + 1)}</sos:featureMember>`,
  );
  const declared = declarations(['sos', 'wml2'], ['gml', 'sf', 'sams', 'xlink']);
  return xml`<sos:GetFeatureOfInterestResponse${declared}>${members}</sos:GetFeatureOfInterestResponse>`;
}

/** The shape that FEWS gives, which no schema allows: its clients read the id from `gml:id`. */
function wfsCollection(sites: readonly Site[]): Xml {
  const members = sites.map(
    (site, i) => xml`<wfs:member><om:featureOfInterest>
      <wml2:WaterMonitoringPoint gml:id="${site.id}">
        <gml:identifier codeSpace="${OWN}location">${site.id}</gml:identifier>
        <sf:parameter><om:NamedValue><om:name xlink:title="Location name"/><om:value>${site.name ?? site.id}</om:value></om:NamedValue></sf:parameter>
        ${shape(site, i + 1)}
      </wml2:WaterMonitoringPoint>
    </om:featureOfInterest></wfs:member>`,
  );
  const declared = declarations([], ['wfs', 'wml2', 'om', 'gml', 'sf', 'sams', 'xlink']);
  return xml`<wfs:FeatureCollection${declared}>${members}</wfs:FeatureCollection>`;
}
