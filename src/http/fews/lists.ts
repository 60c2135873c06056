import { NotFound } from '../../errors/refusals.ts';
import { element, xml, type Xml } from '../../formats/xml/template.ts';
import type { Collection } from '../../services/definitions/collection.ts';
import type { Location } from '../../services/definitions/kinds.ts';

export function everyOne<Body>(from: Collection<Body>): ReturnType<Collection<Body>['list']> {
  return from.list({ limit: Number.MAX_SAFE_INTEGER });
}

export async function findIn<Body>(from: Collection<Body>, id: string): Promise<Body | undefined> {
  try {
    return (await from.get(id)).body;
  } catch (error) {
    if (error instanceof NotFound) return undefined;
    throw error;
  }
}

export interface Attribute {
  readonly name: string;
  readonly id: string;
  readonly type: string;
  readonly value: string;
}

/** An attribute with several values is repeated. */
export function attributesOf(all: Location['attributes'] = {}): Attribute[] {
  return Object.entries(all).flatMap(([id, values]) =>
    [values].flat().map((value) => {
      const type = typeof value === 'string' ? 'text' : typeof value;
      return { name: id, id, type, value: String(value) };
    }),
  );
}

export function attributeElement({ id, name, type, value }: Attribute): Xml {
  return xml`<attribute id="${id}" name="${name}">${element(type, value)}</attribute>`;
}
