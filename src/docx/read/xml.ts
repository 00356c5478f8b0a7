import { Parser } from 'htmlparser2';
import type { Work } from '../../edits/work.js';
import { unicodeDecoderFor } from '../../html/encoding.js';
import { MOST, damaged, tooDeep, tooLarge } from './refusals.js';

/**
 * An XML element. Names carry the prefix that `NAMESPACES` gives their namespace, whichever prefix the file uses. Names
 * in Word's main namespace have no prefix, and those in an unlisted one have `other:`, as in `other:modified`.
 */
export interface Xml {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Xml[];
  text: string;
}

/**
 * The prefix that we use for each namespace. Each pattern matches both the Transitional and the Strict variant of
 * OOXML.
 */
const NAMESPACES: [address: RegExp, prefix: string][] = [
  [/\/wordprocessingml\/(?:2006\/)?main$|\/package\/2006\/relationships$/, ''],
  [/\/officeDocument\/(?:2006\/)?relationships$/, 'r:'],
  [/\/officeDocument\/(?:2006\/)?math$/, 'm:'],
  [/\/drawingml\/(?:2006\/)?main$/, 'a:'],
  [/\/drawingml\/(?:2006\/)?wordprocessingDrawing$/, 'wp:'],
  [/\/markup-compatibility\/2006$/, 'mc:'],
  [/\/word\/20\d\d\/wordml(?:\/(?:cid|cex|word16du))?$/, 'w14:'],
  [/:vml$/, 'v:'],
];

/**
 * The namespace prefixes that are declared at one point in the XML, with a cache of the names that were resolved with
 * them.
 */
class Scope {
  readonly #names = new Map<string, string>();

  constructor(
    private readonly own = new Map<string, string>(),
    private readonly outer?: Scope,
  ) {}

  nameOf(written: string, isAttribute: boolean): string {
    if (isAttribute && !written.includes(':')) return written;
    let name = this.#names.get(written);
    if (name) return name;
    const colon = written.indexOf(':');
    name = this.#prefixOf(written.slice(0, Math.max(0, colon))) + written.slice(colon + 1);
    this.#names.set(written, name);
    return name;
  }

  within(attributes: Record<string, string>): Scope {
    let own: Map<string, string> | undefined;
    for (const key in attributes) {
      if (!key.startsWith('xmlns')) continue;
      const [, prefix = 'other:'] = NAMESPACES.find(([address]) => address.test(attributes[key]!)) ?? [];
      (own ??= new Map()).set(key.slice(6), prefix);
    }
    return own ? new Scope(own, this) : this;
  }

  #prefixOf(written: string): string {
    return this.own.get(written) ?? (this.outer ? this.outer.#prefixOf(written) : written && 'other:');
  }
}

export interface Parsing {
  /**
   * The number of elements read so far. All XML parts of one Word file share it, so that the limit applies to the whole
   * file.
   */
  count: { elements: number };
  /** Is called with each element when its end tag is read. It returns true to keep the element out of the tree. */
  take?: (element: Xml, parent: Xml) => boolean;
}

/**
 * The children of these elements are searched for every paragraph or run that uses them, so their number is limited.
 * Real files have a few dozen.
 */
const PROPERTIES = /^(?:[pr]Pr|numPr|tblPr|pBdr|style|abstractNum|num|lvl|lvlOverride|[pr]PrChange)$/;
const MOST_PROPERTIES = 200;

/** This many bytes are parsed before the parser pauses to let other work run. */
const SLICE = 65_536;

function* textIn(chunks: Iterable<Uint8Array>): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const chunk of chunks) {
    if (!chunk.length) continue;
    decoder ??= unicodeDecoderFor(chunk);
    for (let at = 0; at < chunk.length; at += SLICE)
      yield decoder.decode(chunk.subarray(at, at + SLICE), { stream: true });
  }
}

/**
 * Parses one XML part of a Word file. A part with a DOCTYPE is refused: Word never writes one, and it could define
 * entities.
 */
export function* parseXml(part: string, chunks: Iterable<Uint8Array>, { count, take }: Parsing): Work<Xml> {
  const top: Xml = { name: '', attributes: {}, children: [], text: '' };
  const [open, scopes] = [[top], [new Scope()]];
  const malformed = () => damaged(`its part “${part.slice(0, 80)}” is not well-formed XML`);
  let openedAt = -1;
  const parser: Parser = new Parser(
    {
      onopentag(tag, written) {
        if (open.length > MOST.levels) throw tooDeep();
        if (++count.elements > MOST.elements)
          throw tooLarge(`has more than ${MOST.elements.toLocaleString('en')} elements`);
        const scope = scopes.at(-1)!.within(written);
        const attributes: Xml['attributes'] = {};
        for (const key in written) attributes[scope.nameOf(key, true)] = written[key];
        open.push({ name: scope.nameOf(tag, false), attributes, children: [], text: '' });
        scopes.push(scope);
        openedAt = parser.endIndex;
      },
      ontext: (text) => void (open.at(-1)!.text += text),
      onclosetag(_tag, isImplied) {
        // An implied end tag means malformed XML, except for a self-closing tag, whose end the parser also reports as
        // implied.
        if (open.length < 2 || (isImplied && openedAt !== parser.endIndex)) throw malformed();
        const [element, parent] = [open.pop()!, open.at(-1)!];
        scopes.pop();
        openedAt = -1;
        if (parent.children.length === MOST_PROPERTIES && PROPERTIES.test(parent.name))
          throw damaged(`one element has more than ${MOST_PROPERTIES} properties`);
        if (!take?.(element, parent)) parent.children.push(element);
      },
      onprocessinginstruction(name) {
        if (name.startsWith('!')) throw damaged(`its part “${part.slice(0, 80)}” declares a document type`);
      },
    },
    { xmlMode: true },
  );
  for (const text of textIn(chunks)) {
    parser.write(text);
    yield;
  }
  if (open.length > 1 || !top.children.length) throw malformed();
  return top.children[0]!;
}

export const childOf = (parent: Xml | undefined, name: string) =>
  parent?.children.find((child) => child.name === name);

export const childrenOf = (parent: Xml | undefined, name: string) =>
  parent?.children.filter((child) => child.name === name) ?? [];

/** The `val` attribute of the child element with this name. */
export const valueOf = (parent: Xml | undefined, name: string) => childOf(parent, name)?.attributes.val;

export function numberOf(parent: Xml | undefined, name: string): number | undefined {
  const value = parseInt(valueOf(parent, name) ?? '', 10);
  return Number.isSafeInteger(value) ? value : undefined;
}

export const isTrue = (value: string | undefined) => value === '1' || value === 'true' || value === 'on';

/**
 * Reads an on/off property, which is on unless its `val` turns it off. Returns `undefined` if the element is missing.
 */
export const isOn = (property: Xml | undefined): boolean | undefined =>
  property && !/^(?:0|false|off|none)$/.test(property.attributes.val ?? '');

/** The outermost elements of these names below an element. */
export function findAll(parent: Xml, names: string[], found: Xml[] = []): Xml[] {
  for (const child of parent.children) {
    if (names.includes(child.name)) found.push(child);
    else findAll(child, names, found);
  }
  return found;
}

/** The content of an `mc:AlternateContent`: the first choice that we can read, or else its fallback. */
export function alternativeOf(offer: Xml): Xml[] {
  const known = childrenOf(offer, 'mc:Choice').find(({ attributes }) =>
    /\b(?:wp[sgc]|w14|a14|v)\b/.test(attributes.Requires ?? ''),
  );
  return (known ?? childOf(offer, 'mc:Fallback') ?? offer.children[0])?.children ?? [];
}
