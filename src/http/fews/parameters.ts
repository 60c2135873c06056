import { z } from 'zod';
import { PI_TYPES } from '../../formats/pi/vocabulary.ts';
import { elementsOf } from '../../formats/pi/xml-writer.ts';
import { xml } from '../../formats/xml/template.ts';
import { qualifierSet } from '../../hydro/series/identity.ts';
import type { Parameter } from '../../services/definitions/kinds.ts';
import type { Services } from '../../services/services.ts';
import { storedFilter } from './filters.ts';
import { attributeElement, attributesOf, everyOne } from './lists.ts';
import { filterId, toggle, withoutEffect, xmlOrJson } from './query.ts';
import { defineRoute, JSON_TYPE, sendJson, sendXml, XML_TYPE } from './route.ts';

export const parameters = defineRoute({
  path: 'parameters',
  operationId: 'getFewsParameters',
  summary: 'the parameters',
  query: z.object({ filterId, showAttributes: toggle('Adds the attributes'), ...xmlOrJson }),
  mediaTypes: [XML_TYPE, JSON_TYPE],

  async answer(query, { services, reply }) {
    const { showAttributes, documentFormat, documentVersion: version } = query;
    const all = (await parametersIn(services, query.filterId)).map(({ id, body }) => ({
      id,
      fields: fieldsOf(id, body),
      attributes: showAttributes ? attributesOf(body.attributes) : undefined,
    }));
    if (documentFormat === 'PI_JSON') {
      const timeSeriesParameters = all.map(({ id, fields, attributes }) => {
        const group = { parameterGroup: id, parameterGroupName: fields.name };
        return { id, ...fields, ...group, shortName: id, attributes };
      });
      return sendJson(reply, { version, timeSeriesParameters });
    }
    const content = all.map(
      ({ id, fields, attributes }) => xml`<parameter id="${id}" parameterGroup="${id}">
        ${elementsOf(fields)}
        ${attributes?.map(attributeElement)}
      </parameter>`,
    );
    const root = { name: 'timeseriesparameters', schema: 'pi_timeseriesparameters', version };
    return sendXml(reply, root, content);
  },
});

async function parametersIn(
  services: Services,
  filterId: string | undefined,
): Promise<{ id: string; body: Parameter }[]> {
  const all = await everyOne(services.parameters);
  const filter = await storedFilter(services, filterId);
  if (filter === undefined) return all;
  const used = new Set((await services.catalogue.entries({ filter })).map((e) => e.parameter));
  return all.filter(({ id }) => used.has(id));
}

function fieldsOf(id: string, parameter: Parameter): Record<string, string | undefined> {
  const { name = id, interpolation, unit, displayUnit = unit, usesDatum } = parameter;
  const parameterType = PI_TYPES[interpolation];
  return { name, parameterType, unit, displayUnit, usesDatum: String(usesDatum) };
}

export const qualifiers = defineRoute({
  path: 'qualifiers',
  operationId: 'getFewsQualifiers',
  summary: 'the qualifiers that series have',
  query: z.object({ showAttributes: withoutEffect, ...xmlOrJson }),
  mediaTypes: [XML_TYPE, JSON_TYPE],

  async answer({ documentFormat, documentVersion: version }, { services, reply }) {
    const ids = qualifierSet((await services.catalogue.entries({})).flatMap((e) => e.qualifiers));
    if (documentFormat === 'PI_JSON') {
      return sendJson(reply, { version, qualifiers: ids.map((id) => ({ id, name: id })) });
    }
    const content = ids.map((id) => xml`<qualifier id="${id}"><name>${id}</name></qualifier>`);
    return sendXml(reply, { name: 'qualifiers', schema: 'pi_qualifiers', version }, content);
  },
});
