// What the merge needs to know about the syntax of a source. The alignment, the pairing of blocks and the check by
// loading are the same for every format.

import type { BlockNode, SourceNode } from './tree.js';

/** The part of a format that is needed to show a document. That of HTML is in every first load, so it must be small. */
export interface Reader {
  /**
   * The HTML that the editor loads for a source. The check by loading also calls this with excerpts, which begin with
   * the start tags of the elements around them.
   */
  toHtml(source: string): string;
  /** For a format that takes comments out of the HTML: the HTML that has them, from which `getData()` is made. */
  withComments?(source: string): string;
}

/** The syntax and the habits of one source. It loads with the merge. */
export interface Format extends Reader {
  /**
   * The blocks of the source with their offsets, named as the elements that they load as. What is opaque, such as a
   * template tag, is masked in their HTML (see `html/masks.ts`).
   */
  parse(): SourceNode;
  /**
   * Writes a new run or start tag, given as CKEditor renders it, in the habits of the source, and masked as it is. Each
   * character or tag gives one again. `keepsSpaces` says that the run is preformatted.
   */
  spell: (html: string, keepsSpaces: boolean) => string;
}

/** Merges edits into one source. A format that is HTML with additions can wrap the merger of HTML. */
export interface Merger {
  /** The source with the differences between its rendering at load and `next` applied. */
  merge(next: BlockNode): string;
}
