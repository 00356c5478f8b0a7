import type { TreeElement } from '../../edits/document/tree.js';
import type { RichReader } from '../../replies/text/new-blocks.js';
import type { Picture } from '../read/model.js';

/** Turns HTML into the document's elements, and back. */
export interface Converter extends Pick<RichReader, 'schema' | 'toHtml'> {
  parse(html: string): TreeElement[];
  /** Called with the part name of each picture that a change inserts and that has not been stored yet. */
  lacks?(part: string): void;
  /** Whether a picture in the file shows something else than the document's at `source`, which is `base` in the baseline. */
  differs?(source: string, base: Picture, picture: Picture): boolean | undefined;
  isMarkdown?: boolean;
}
