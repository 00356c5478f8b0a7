// Takes an HTML file apart into the body, which the editor gets, and the rest, which must come back unchanged.
import { decodeEntities } from './parse.js';
import { BARRED, runsScript } from './policy/page-content.js';
import { type MarkupToken, endOf, piecesOf, startTagOf, withAttributes } from './tokenizer.js';

const HEAD_TAGS = /^(?:html|head|title|meta|link|base|style|script)$/;

/** What a file has besides its body, and how it is written. */
export interface PageFrame {
  /** The text before the body, with the byte order mark if there is one. */
  before: string;
  after: string;
  encoding: string;
  /** How all lines of the file end. It is absent if they differ. */
  lineEnd?: string;
}

/** Whether these tokens are a whole page, and not a fragment. */
export const isPage = (pieces: MarkupToken[]) =>
  pieces.some(({ name, html }) => /^(?:html|head|body)$/.test(name) || /^<!doctype/i.test(html));

/**
 * The offsets of the editable part of a file: the content of the body in a whole page, and otherwise everything after
 * the BOM.
 */
function bodyRangeOf(text: string): [from: number, to: number] {
  const pieces = piecesOf(text);
  const start = Number(text.startsWith('\ufeff'));
  if (!isPage(pieces)) return [start, text.length];
  const tag = (kind: string, name: string) => (piece: MarkupToken) =>
    piece.kind === kind && piece.name === name;
  const opening = pieces.find(tag('open', 'body')) ?? pieces.find(tag('close', 'head'));
  const isContent = ({ kind, name, html }: MarkupToken) =>
    kind === 'text' ? html.trim() !== '' : kind !== 'comment' && !HEAD_TAGS.test(name);
  const to =
    (pieces.findLast(tag('close', 'body')) ?? pieces.findLast(tag('close', 'html')))?.from ?? text.length;
  const from = opening ? endOf(opening) : (pieces.find(isContent)?.from ?? to);
  return [from, from <= to ? to : text.length];
}

export function splitPage(text: string, encoding: string): { body: string; frame: PageFrame } {
  const [from, to] = bodyRangeOf(text);
  const [lineEnd, other] = new Set(text.match(/\r\n?|\n/g));
  const frame = { before: text.slice(0, from), after: text.slice(to), encoding, ...(!other && { lineEnd }) };
  return { body: text.slice(from, to), frame };
}

/**
 * Replaces all script with harmless stand-ins. The editor cuts script out of what it is given, but keeps a stand-in
 * as it does any comment or attribute. `scripts` has the original text of each stand-in, by the stand-in's name.
 */
export function withStandIns(source: string, digestOf: (text: string) => string) {
  const scripts: Record<string, string> = {};
  const nameFor = (original: string) => {
    const name = `rte-kept-${digestOf(original)}`;
    scripts[name] = original;
    return name;
  };
  const pieces = piecesOf(source).map(({ kind, name, html }) => {
    if (BARRED.has(name)) return `<!--${nameFor(html)}-->`;
    if (kind !== 'open' && kind !== 'raw') return html;
    const tag = startTagOf(html);
    const safe = withAttributes(tag, (attribute, written) =>
      runsScript(name, attribute.name, decodeEntities(attribute.value))
        ? `data-${nameFor(written)}=""`
        : undefined,
    );
    return safe + html.slice(tag.length);
  });
  return { html: pieces.join(''), scripts };
}
