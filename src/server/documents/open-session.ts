import type { Session, SessionOptions } from '../../headless/session.js';
import { type ParseObserver, parseHtml } from '../../html/parse.js';
import { assertFewCells } from '../../html/table-size.js';
import { type HtmlNode, wordsIn } from '../../html/tree.js';
import { RteError } from '../../protocol/errors.js';
import { htmlReader } from '../../source/html/reader.js';
import { type Change, loadMarkdown } from './documents.js';

const MOST_CHARACTERS = 1_000_000;
const MOST_ELEMENTS = 100_000;
const DEEPEST = 200;

/**
 * Throws if a document is too large or too deep. Parsing blocks all other requests, so it stops as soon as a limit is
 * passed.
 */
function parsedWithinLimits(html: string): HtmlNode[] {
  let [elements, characters] = [0, 0];
  const tooLarge = (limit: number, what: string) =>
    new RteError(
      'document-too-large',
      `The document has over ${limit.toLocaleString('en')} ${what}. Split it.`,
    );
  const observer: ParseObserver = {
    onElement(_name, { colspan, rowspan }) {
      // A merged cell costs as much as the cells that it covers.
      elements += Math.max(1, Number(colspan) || 1) * Math.max(1, Number(rowspan) || 1);
      if (elements > MOST_ELEMENTS) throw tooLarge(MOST_ELEMENTS, 'elements');
    },
    onText(text, parentName) {
      const isShown = parentName !== 'style' && text.trim();
      if (isShown && (characters += text.length) > MOST_CHARACTERS)
        throw tooLarge(MOST_CHARACTERS, 'characters of text');
    },
    onDepth(depth) {
      if (depth > DEEPEST)
        throw new RteError('document-too-deep', `The document nests over ${DEEPEST} elements deep.`);
    },
  };
  const nodes = parseHtml(html, { observer });
  assertFewCells(html, MOST_ELEMENTS);
  return nodes;
}

type Source = Omit<Change, 'version'>;

export interface Inspected {
  /** All of the document's words, run together. */
  readonly text: string;
  /** Opens it in the headless editor, whose code loads with the first document. */
  open(options?: SessionOptions): Promise<Session>;
}

/** Takes a look at a document, which costs far less than opening it. Throws if it is past the limits. */
export async function inspect({ html: source, valueFormat }: Source): Promise<Inspected> {
  // To an HTML parser, each `<a id="top"/>` of XHTML would be one level deeper than the last.
  const nodes = parsedWithinLimits(
    valueFormat ? (await loadMarkdown()).htmlOf(source) : htmlReader.toHtml(source),
  );
  return {
    text: nodes.map(wordsIn).join(''),
    async open(options) {
      const { Session } = await import('../../headless/session.js');
      return Session.open(source, { ...options, format: valueFormat });
    },
  };
}

export const openSession = async (source: Source, options?: SessionOptions) =>
  (await inspect(source)).open(options);

/** Throws if the editor has removed script that no placeholder stands for, since saving its value would lose that. */
export function assertWhole({ value }: Session, { html }: Source, key: string): void {
  if (value !== html)
    throw new RteError(
      'document-unreadable',
      `${key} has script that an edit would remove, so it is left as it is. Open it in the page to see.`,
    );
}
