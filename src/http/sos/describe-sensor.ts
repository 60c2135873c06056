import { hrefOf, procedureOf } from '../../formats/waterml/ids.ts';
import { declarations, NAMESPACES } from '../../formats/waterml/namespaces.ts';
import { DEFINITIONS, unitCode } from '../../formats/waterml/vocabulary.ts';
import { attributes, xml, type Xml } from '../../formats/xml/template.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import { xmlAnswer } from './answers.ts';
import type { Answer, Call } from './call.ts';
import { notAmong } from './exceptions.ts';
import { required } from './parameters.ts';
import { knownProcedures } from './selection.ts';

export const WATERML_PROCESS = `${NAMESPACES.wml2}/observationProcess`;
export const DESCRIPTION_FORMATS = [WATERML_PROCESS, NAMESPACES.sml];

/** A procedure is a kind of series, not a device, so its description holds at any `validTime`. */
export async function describeSensor({ parameters, services }: Call): Promise<Answer> {
  const asked = required(parameters, 'procedure');
  const format = required(parameters, 'procedureDescriptionFormat').trim();
  const all = await services.catalogue.entries({});
  const procedure = knownProcedures(all).one('procedure', asked);
  if (!DESCRIPTION_FORMATS.includes(format)) {
    throw notAmong('procedureDescriptionFormat', format, DESCRIPTION_FORMATS);
  }
  const entries = all.filter((entry) => procedureOf(entry) === procedure);
  const identity = xml`<gml:description>${inWords(entries.at(0))}</gml:description>
    <gml:identifier codeSpace="uniqueID">${procedure}</gml:identifier>`;
  const [declared, process] =
    format === WATERML_PROCESS
      ? [declarations(['swes', 'wml2'], ['gml', 'xlink']), observationProcess(identity)]
      : [declarations(['swes', 'sml'], ['gml', 'swe']), simpleProcess(identity, entries)];
  return xmlAnswer(xml`<swes:DescribeSensorResponse${declared}>
    <swes:procedureDescriptionFormat>${format}</swes:procedureDescriptionFormat>
    <swes:description><swes:SensorDescription><swes:data>
      ${process}
    </swes:data></swes:SensorDescription></swes:description>
  </swes:DescribeSensorResponse>`);
}

function inWords(entry: Entry | undefined): string {
  const { qualifiers = [], source } = entry ?? {};
  const named = `the qualifier${qualifiers.length > 1 ? 's' : ''} ${qualifiers.join(', ')}`;
  const origin = source === undefined ? '' : `, from the source ${source}`;
  return `Series with ${qualifiers.length > 0 ? named : 'no qualifier'}${origin}`;
}

function observationProcess(identity: Xml): Xml {
  return xml`<wml2:ObservationProcess gml:id="p1">
    ${identity}
    <wml2:processType xlink:href="${DEFINITIONS}/waterml/2.0/processType/Unknown" xlink:title="Unknown"/>
  </wml2:ObservationProcess>`;
}

function simpleProcess(identity: Xml, entries: readonly Entry[]): Xml {
  const units = new Map(entries.map(({ parameter, unit }) => [parameter, unit]));
  const outputs = [...units.keys()].sort().map((parameter, i) => {
    const unit = units.get(parameter);
    return xml`<sml:output name="output${i + 1}">
      <swe:Quantity definition="${hrefOf(parameter)}"><swe:uom${attributes({ code: unit && unitCode(unit) })}/></swe:Quantity>
    </sml:output>`;
  });
  return xml`<sml:SimpleProcess gml:id="p1">
    ${identity}
    ${outputs.length > 0 && xml`<sml:outputs><sml:OutputList>${outputs}</sml:OutputList></sml:outputs>`}
  </sml:SimpleProcess>`;
}
