import { declarations } from '../../formats/waterml/namespaces.ts';
import { xml } from '../../formats/xml/template.ts';
import { JSON_TYPE, jsonAnswer, wantsJson, XML_TYPE, xmlAnswer } from './answers.ts';
import { SERVICE, VERSION, type Answer, type Call } from './call.ts';
import { notAmong, OwsException } from './exceptions.ts';
import { listed, type Parameters } from './parameters.ts';
import {
  contents,
  FILTERS,
  identification,
  INSERTION,
  operations,
  provider,
  SECTION_NAMES,
  type Section,
} from './sections.ts';

const MEDIA_TYPES = [XML_TYPE, 'text/xml', JSON_TYPE];

/** Made anew for each request, so a new series is in the very next answer. */
export async function getCapabilities(call: Call): Promise<Answer> {
  checkVersions(call.parameters);
  const mediaType = mediaTypeOf(call.parameters);
  const sections = Object.entries(await sectionsOf(call));
  if (mediaType === JSON_TYPE) {
    const parts = sections.map(([name, section]) => [name, section?.json] as const);
    return jsonAnswer({ service: SERVICE, version: VERSION, ...Object.fromEntries(parts) });
  }
  const declared = declarations(['sos'], ['swes', 'ows', 'fes', 'gml', 'xlink']);
  const content = sections.map(([, section]) => section?.xml);
  const root = xml`<sos:Capabilities${declared} version="${VERSION}">${content}</sos:Capabilities>`;
  return xmlAnswer(root, mediaType);
}

function checkVersions(parameters: Parameters): void {
  if (listed(parameters, 'AcceptVersions')?.includes(VERSION) ?? true) return;
  const detail = `This service speaks SOS ${VERSION} only. Add it to AcceptVersions.`;
  throw new OwsException('VersionNegotiationFailed', undefined, detail);
}

/** OWS has a server fall back on XML when it knows none of the formats that a client accepts. */
function mediaTypeOf(parameters: Parameters): string {
  if (wantsJson(parameters)) return JSON_TYPE;
  const accepted = listed(parameters, 'AcceptFormats') ?? [];
  const types = accepted.map((format) => (format === 'json' ? JSON_TYPE : format));
  return types.find((type) => MEDIA_TYPES.includes(type)) ?? XML_TYPE;
}

/** The sections asked for, in the schema's order and under their names in JSON. */
async function sectionsOf(call: Call): Promise<Record<string, Section | undefined>> {
  const asked = listed(call.parameters, 'Sections') ?? ['All'];
  const known = [...SECTION_NAMES, 'InsertionCapabilities'];
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown !== undefined) throw notAmong('section', unknown, known);
  const wants = (name: string): boolean => asked.includes(name) || asked.includes('All');
  const wantsOfSos = (name: string): boolean => call.dialect === 'sos' && wants(name);

  const { catalogue } = call.services;
  const summaries = wantsOfSos('Contents') ? await catalogue.summaries({}) : undefined;
  const listing = async (): Promise<Section> =>
    operations(call, summaries?.map(({ entry }) => entry) ?? (await catalogue.entries({})));
  return {
    serviceIdentification: wants('ServiceIdentification') ? identification(call) : undefined,
    serviceProvider: wants('ServiceProvider') ? provider(call) : undefined,
    operationsMetadata: wants('OperationsMetadata') ? await listing() : undefined,
    insertionCapabilities: wantsOfSos('InsertionCapabilities') ? INSERTION : undefined,
    filterCapabilities: wantsOfSos('FilterCapabilities') ? FILTERS : undefined,
    contents: summaries && contents(summaries),
  };
}
