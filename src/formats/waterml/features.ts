import { parseZone, type Zone } from '../../hydro/time/zone.ts';
import type { SeriesDraft } from '../reading.ts';
import { attribute, child, descendant, filled, type Element } from '../xml/elements.ts';
import { coordinates } from '../xml/values.ts';
import { OWN } from './vocabulary.ts';

/** What an observation may need of something that it holds or refers to. */
export interface Described {
  readonly id?: string;
  readonly name?: string;
  readonly position?: SeriesDraft['place'];
  readonly zone?: Zone;
  /** An instant, or a period's end. */
  readonly time?: string;
}

/** A property of an observation, which holds its target or points to it. */
export interface Link {
  readonly href?: string;
  readonly title?: string;
  readonly target?: Described;
}

export interface Resolved extends Described {
  readonly title?: string;
}

/** All that a document describes, by `#gml:id` and by identifier. */
export class Directory {
  readonly #byReference = new Map<string, Described>();
  readonly #features = new Map<string, Described>();

  add(element: Element): void {
    const id = attribute(element, 'id');
    if (id === undefined) return;
    const described = describe(element);
    this.#byReference.set(`#${id}`, described);
    if (described.id !== undefined && child(element, 'shape')) {
      this.#features.set(described.id, described);
    }
  }

  /** Joined documents may use one `gml:id` twice, so a target that is known by now is the one. */
  link(property: Element | undefined): Link {
    const href = filled(attribute(property, 'href'));
    const inline = property?.children.at(0);
    const target = inline ? describe(inline) : this.#byReference.get(href ?? '');
    return { href, title: filled(attribute(property, 'title')), target };
  }

  /** For the end of the document, as a target may come later. `exactId` outranks the link's. */
  resolve({ href, title, target }: Link, exactId?: string): Resolved {
    const id = exactId ?? (href?.startsWith('#') ? undefined : href);
    const found = target ?? this.#byReference.get(href ?? '') ?? this.#features.get(id ?? '');
    return { ...found, id: id ?? found?.id, title: title ?? found?.name };
  }
}

function describe(element: Element): Described {
  const identifier = child(element, 'identifier');
  const isExact = attribute(identifier, 'codeSpace')?.startsWith(OWN);
  const name = filled(child(element, 'name')?.text);
  const offset = filled(child(element, 'timeZone', 'TimeZone', 'zoneOffset')?.text);
  const time =
    child(element, 'timePosition') ??
    child(element, 'endPosition') ??
    child(element, 'end', 'TimeInstant', 'timePosition');
  return {
    id: (isExact ? identifier?.text : filled(identifier?.text)) ?? name,
    name,
    position: positionOf(descendant(child(element, 'shape'), 'pos')),
    zone: offset === undefined ? undefined : parseZone(offset),
    time: filled(time?.text),
  };
}

function positionOf(pos: Element | undefined): SeriesDraft['place'] {
  if (!pos) return undefined;
  const system = attribute(pos, 'srsName') ?? attribute(pos.parent, 'srsName') ?? '';
  const [first, second] = pos.text.trim().split(/\s+/);
  if (system.endsWith('CRS84')) return coordinates(second, first);
  return /\b4326$/.test(system) ? coordinates(first, second) : undefined;
}
