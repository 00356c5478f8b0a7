// Refuses an agent's edits that a Markdown document cannot take. They are tried on a copy, so every operation is covered.
import { HeadlessDocument } from '../../headless/document.js';
import { parseHtml } from '../../html/parse.js';
import type { HtmlNode } from '../../html/tree.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse } from '../../protocol/types.js';

type Boxes = HeadlessDocument['boxes'];

const TAGS =
  /^(?:p|h[1-6]|blockquote|[ou]l|li|pre|code|hr|br|figure|t(?:able|head|body|[rhd])|a|img|strong|i|s)$/;
const ATTRIBUTES =
  /^(?:a (?:href|title)|img (?:src|alt|title)|ol start|(?:code|figure) class|li data-task|pre data-info|blockquote data-alert)$/;

/** The first tag or attribute that Markdown cannot hold. Only the text of a cell can be aligned. */
function foreignMarkupIn(nodes: HtmlNode[], isInTable = false): string | undefined {
  for (const node of nodes) {
    if (typeof node === 'string' || 'data-markdown' in node.attributes) continue;
    const { name, attributes, children } = node;
    const isFootnote = 'data-footnote' in attributes;
    if (!isFootnote && !TAGS.test(name)) return `<${name}>`;
    const isHeld = ([key, value]: [string, string]) =>
      ATTRIBUTES.test(`${name} ${key}`) || isFootnote || (isInTable && /^text-align:\w+;$/.test(value));
    const foreign = Object.entries(attributes).find((attribute) => !isHeld(attribute));
    const found = foreign
      ? `"${foreign[0]}" on <${name}>`
      : foreignMarkupIn(children, isInTable || name === 'table');
    if (found) return found;
  }
  return undefined;
}

/** Whether no box came, went or changed, and the front matter is still first. */
function boxesStay(before: Boxes, after: Boxes, mayLoseInline: boolean): boolean {
  const lost = new Map<string, number>();
  for (const { source } of before) lost.set(source, (lost.get(source) ?? 0) + 1);
  for (const { source } of after) lost.set(source, (lost.get(source) ?? 0) - 1);
  return (
    before.every(({ source, isInline }) => !lost.get(source) || (isInline && mayLoseInline)) &&
    after.every(({ source, isMisplaced }) => lost.get(source)! >= 0 && !isMisplaced)
  );
}

/** `html` is what the editor loads for the document. */
export async function assertFitsMarkdown(html: string, edits: AiResponse): Promise<void> {
  const copy = new HeadlessDocument(html);
  const before = copy.boxes;
  for (const change of await copy.propose(edits)) copy.accept(change);
  // A box within a line may go when its whole block or row is removed.
  const removesBlocks = !!edits.operations?.some(({ type }) => type.startsWith('remove-'));
  if (!boxesStay(before, copy.boxes, removesBlocks))
    throw invalidReply(
      'it changes, removes or displaces Markdown that only a person may edit, such as front matter or raw HTML',
    );
  const foreign = foreignMarkupIn(parseHtml(copy.html));
  if (foreign) throw invalidReply(`it needs ${foreign}, which Markdown cannot hold`);
}
