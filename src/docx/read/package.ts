// A Word file is a ZIP archive of "parts", such as the text, the styles and each picture, which refer to each other
// through "relationships". This module reads both.

import type { Work } from '../../edits/work.js';
import { MOST, SAVE_AS, damaged, inMegabytes, notDocx, tooLarge } from './refusals.js';
import { type Parsing, type Xml, parseXml } from './xml.js';
import { Zip } from './zip.js';

export interface Relation {
  /** The last segment of the relationship's type URL, such as `styles`. */
  type: string;
  /** The name of a part, or for a hyperlink or an external target, its URL. */
  target: string;
  isExternal: boolean;
}

/** The relationships of one part, by their id. */
export type Relations = Map<string | undefined, Relation>;

/** Resolves a relationship's target, which is a path relative to the part `source`, to a part's name. */
function partAt(target: string, source: string): string {
  const path = target.startsWith('/') ? [] : source.split('/').slice(0, -1);
  for (const step of target.split(/[/\\]/)) {
    if (step === '..') path.pop();
    else if (step && step !== '.') path.push(step);
  }
  return path.join('/');
}

export const partsOfType = (relations: Relations, type: string): string[] =>
  [...relations.values()].flatMap((each) => (each.type === type && !each.isExternal ? each.target : []));

/** The parts of a Word file, and how they refer to each other. */
export class Package {
  readonly #zip: Zip;
  readonly #count = { elements: 0 };
  #xmlBytes = 0;

  constructor(bytes: Uint8Array) {
    this.#zip = new Zip(bytes);
  }

  get names(): string[] {
    return this.#zip.names;
  }

  /** The unpacked size of a part, or 0 if it is missing. */
  sizeOf(part: string): number {
    return this.#zip.sizeOf(part) ?? 0;
  }

  has(part: string | undefined): part is string {
    return part !== undefined && this.#zip.sizeOf(part) !== undefined;
  }

  /**
   * The name of the part that holds the document's text. If there is none, the error says what kind of file this is.
   */
  mainPartIn(relations: Relations): string {
    const stated = partsOfType(relations, 'officeDocument')[0];
    if (stated?.startsWith('xl/')) throw notDocx('an Excel workbook, not a Word file');
    if (stated?.startsWith('ppt/')) throw notDocx('a PowerPoint presentation, not a Word file');
    const found = [stated, 'word/document.xml'].find((part) => this.has(part));
    if (found) return found;
    if (stated) throw damaged('the part with its text is missing');
    throw this.has('content.xml')
      ? notDocx('in the OpenDocument format', SAVE_AS)
      : notDocx('a ZIP archive with no Word document in it');
  }

  /**
   * Parses a part as XML, or returns `undefined` if the part is missing. `onProgress` receives the fraction read so
   * far.
   */
  *xml(
    part: string | undefined,
    take?: Parsing['take'],
    onProgress?: (fraction: number) => void,
  ): Work<Xml | undefined> {
    if (!this.has(part)) return undefined;
    const [size, chunks] = [this.#zip.sizeOf(part)!, this.#zip.chunksOf(part)];
    if ((this.#xmlBytes += size) > MOST.xmlBytes)
      throw tooLarge(`has more than ${inMegabytes(MOST.xmlBytes)} of text and markup`);
    function* counted() {
      let read = 0;
      for (const chunk of chunks) {
        yield chunk;
        onProgress?.((read += chunk.length) / (size || 1));
      }
    }
    return yield* parseXml(part, counted(), { count: this.#count, take });
  }

  *bytes(part: string): Work<Uint8Array> {
    const bytes = new Uint8Array(this.#zip.sizeOf(part)!);
    let at = 0;
    for (const chunk of this.#zip.chunksOf(part)) {
      bytes.set(chunk, at);
      at += chunk.length;
      yield;
    }
    return bytes;
  }

  /** The relationships of a part or, with no argument, of the package itself. */
  *relationsOf(part = ''): Work<Relations> {
    const list = yield* this.xml(part.replace(/[^/]*$/, (name) => `_rels/${name}.rels`));
    return new Map(
      list?.children.map(({ attributes: { Id, Type = '', Target = '', TargetMode } }) => {
        const isExternal = TargetMode === 'External';
        const type = Type.slice(Type.lastIndexOf('/') + 1);
        const isAddress = isExternal || type === 'hyperlink';
        return [Id, { type, target: isAddress ? Target : this.#named(partAt(Target, part)), isExternal }];
      }),
    );
  }

  /** A target is a URL, and may have `%20` where the part's name in the archive has a space. */
  #named(part: string): string {
    return this.#zip.sizeOf(part) === undefined ? part.replaceAll('%20', ' ') : part;
  }
}
