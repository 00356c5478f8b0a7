// The check by loading. A merged source is correct if the editor, on loading it, would show what it shows now.

import type { Reader } from './format.js';
import { isPreformatted, withPlainEdges } from './html/edge-spaces.js';
import { missingEndOf, parseBlocks } from './html/parse.js';
import type { Decode } from './html/tokens.js';
import { type Splice, spliced, textOf } from './patches.js';
import type { SourceNode } from './tree.js';

/** The services that the merge needs from the editor and the browser. */
export interface Loader {
  decode: Decode;
  hasScript(html: string): boolean;
  /** Loads HTML outside the document and returns its rendering, or `undefined` if the editor refuses the HTML. */
  load(html: string): string | undefined;
}

/** A short piece of HTML, before and after an edit. */
interface Excerpt {
  /** The start tags of the elements around the piece. They are put in front, so that it loads as it does in place. */
  path: string;
  before: string;
  after: string;
}

function withoutEdgeSpaces(html: string, space = ' '): string {
  const splices: Splice[] = [];
  const visit = (node: SourceNode) => {
    if (isPreformatted(node.open)) return;
    if (!node.name) splices.push({ from: node.from, to: node.to, parts: [withPlainEdges(node.html, space)] });
    node.children.forEach(visit);
  };
  if (/&nbsp;|&#160;|&#xa0;|\u00a0/i.test(html)) visit(parseBlocks(html, true));
  return textOf(html, spliced(splices, { from: 0, to: html.length }));
}

/** Asks the editor whether HTML loads as intended. Loading is slow, so callers pass excerpts and cache the answers. */
export class LoadChecks {
  readonly #verdicts = new Map<string, boolean>();

  constructor(
    private readonly loader: Loader,
    private readonly reader: Reader,
  ) {}

  /** Whether loading `html` gives the content that `rendered` describes. */
  loadAlike(source: string, given: string): boolean {
    // A single space at the edge of a line is not stored as `&nbsp;`, and so does not load. It counts for neither side.
    const [html, rendered] = [withoutEdgeSpaces(this.reader.toHtml(source)), withoutEdgeSpaces(given)];
    if (html === rendered) return true;
    const loaded = this.loader.load(html);
    if (loaded === undefined) return false;
    const expected = withoutEdgeSpaces(given, '') + missingEndOf(parseBlocks(rendered));
    return withoutEdgeSpaces(loaded, '') === expected || loaded === this.loader.load(rendered);
  }

  /** Whether the edited excerpt of the source loads as the edited excerpt of the rendering does. */
  agree(source: Excerpt, rendered: Excerpt): boolean {
    if (this.loadAlike(source.path + source.after, rendered.path + rendered.after)) return true;
    // The two excerpts may have differed even before the edit, because their paths differ: CKEditor renders a
    // `<tfoot>` row inside `<tbody>`, for example. In that case both are compared under the source's path.
    return (
      !this.loadAlike(source.path + source.before, rendered.path + rendered.before) &&
      this.loadAlike(source.path + source.before, source.path + rendered.before) &&
      this.loadAlike(source.path + source.after, source.path + rendered.after)
    );
  }

  /**
   * Runs a check once for each `question`, and then answers from the cache. Callers build the question from
   * positions and tags and leave out the text, so that further typing in the same place needs no new check.
   */
  once(question: string, ask: () => boolean): boolean {
    if (!this.#verdicts.has(question)) this.#verdicts.set(question, ask());
    return this.#verdicts.get(question)!;
  }
}
