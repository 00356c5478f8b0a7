// Turns the parser's tree into blocks that know how and where they were written.

import type { Nodes, Paragraph, PhrasingContent, RootContent } from 'mdast';
import { normalizeIdentifier } from 'micromark-util-normalize-identifier';
import { MOST_LEVELS, tooDeep } from './limits.js';
import { blanked, lineEndOf, lineStartOf, withoutMargin } from './margins.js';
import { type Target, boxTextOf, endOf, runsOf, startOf } from './read-inline.js';
import { isMdx, kindOfHtml, parseMarkdown } from './syntax.js';
import { ALERTS, type Block, type SourceBlock } from './tree.js';

/** The definitions of a document, by the identifiers of their labels. That of a footnote starts with `^`. */
export type Definitions = Map<string, Target>;

/** It keeps two lists apart, which would otherwise be read as one. It is no block, but part of the gap between them. */
export const SEPARATOR = '<!-- -->';

export const ITEM_MARKER = /^(?:[-+*]|\d+[.)])/;
const ALERT = new RegExp(String.raw`\[!(${ALERTS.join('|')})\][ \t]*(?![^\r\n])`, 'iy');

export const identifierOf = (label: string) => normalizeIdentifier(label).toLowerCase();

function collectDefinitions(node: Nodes, definitions: Definitions, depth: number): void {
  if (depth > MOST_LEVELS) throw tooDeep();
  if (node.type === 'definition' && !definitions.has(node.identifier)) definitions.set(node.identifier, node);
  if (node.type === 'footnoteDefinition') definitions.set(`^${node.identifier}`, { url: '' });
  if ('children' in node)
    for (const child of node.children) collectDefinitions(child, definitions, depth + 1);
}

/** The parser reads a reference only if it meets the definition, so a part of a document gets stand-ins for those. */
export function standInsFor(text: string, known: Definitions): string {
  const labels = known.size ? text.match(/\[(?:[^[\]\\]|\\[^])+\]/g) : undefined;
  const identifiers = new Set(
    labels?.map((label) => identifierOf(label.slice(1, -1).replace(/\n[\s>]*/g, ' '))),
  );
  const lines = [...identifiers].filter((each) => known.has(each)).map((each) => `[${each}]: x\n\n`);
  // The rule ends the last footnote, which would otherwise take in indented text.
  return lines.length ? `${lines.join('')}***\n\n` : '';
}

/**
 * Where a block ends. The parser ends one that nothing closes, such as a quote or an open fence, only in the next line,
 * after the margin and the marker with which that starts.
 */
function ownEndOf(node: Nodes, source: string, margin: string): number {
  const end = endOf(node);
  const lineStart = lineStartOf(source, end);
  if (lineStart <= startOf(node) || !/^(?:blockquote|code|html|math)$/.test(node.type)) return end;
  const line = source.slice(lineStart, end);
  const isCut = end < lineEndOf(source, end) && /^[\s>]*(?:(?:[-+*]|\d+[.)])\s*)?$/.test(line);
  const isForeign = isCut || !withoutMargin(line, margin);
  return isForeign ? lineStart - (source.startsWith('\r\n', lineStart - 2) ? 2 : 1) : end;
}

/** Takes the first line off a paragraph, or returns `undefined` if that leaves nothing. */
function withoutFirstLine(paragraph: Paragraph, source: string): Paragraph | undefined {
  const [first, ...rest] = paragraph.children;
  const line = /[^\r\n]*[\r\n]+[ \t>]*/y;
  line.lastIndex = startOf(paragraph);
  const from = line.test(source) ? line.lastIndex : Infinity;
  const children = rest.filter((node) => startOf(node) >= from);
  if (first?.type === 'text' && endOf(first) > from) {
    const position = { ...first.position!, start: { ...first.position!.start, offset: from } };
    children.unshift({ ...first, value: first.value.replace(/^.*[\r\n]+/, ''), position });
  }
  const position = children[0] && { ...paragraph.position!, start: children[0].position!.start };
  return position && { ...paragraph, children, position };
}

/**
 * Reads the top-level blocks of some Markdown. `known` has the definitions of the document that it is a part of. Without
 * it, the text is the whole document.
 */
export function readBlocks(
  text: string,
  known?: Definitions,
): { blocks: SourceBlock[]; offset: number; definitions: Definitions } {
  const standIns = known ? standInsFor(text, known) : '';
  const source = standIns + text;
  const nodes = parseMarkdown(source).children.filter((node) => startOf(node) >= standIns.length);
  const definitions: Definitions = new Map();
  for (const node of nodes) collectDefinitions(node, definitions, 1);
  const targetOf = (identifier: string) => known?.get(identifier) ?? definitions.get(identifier)!;

  function childrenOf(siblings: RootContent[], firstMargin?: string): SourceBlock[] {
    return siblings
      .filter((node) => node.type !== 'html' || node.value !== SEPARATOR)
      .map((node, at) => blockOf(node, at ? undefined : firstMargin));
  }

  function blockOf(node: RootContent, givenMargin?: string): SourceBlock {
    let [from, to] = [startOf(node), endOf(node)];
    if (node.type === 'html') from += /^[ \t]*/.exec(source.slice(from, to))![0].length;
    const margin = givenMargin ?? blanked(source.slice(lineStartOf(source, from), from));
    to = ownEndOf(node, source, margin);
    const make = (
      block: Omit<Block, 'children'>,
      children: SourceBlock[] = [],
      inner = margin,
    ): SourceBlock => {
      // Only a quote, with its blank lines, and a table can go on after their last child.
      const end = /^(?:list|item|footnote)$/.test(block.type)
        ? (children.at(-1)?.to ?? lineEndOf(source, from))
        : to;
      return { ...block, children, source, from, to: end, margin, inner };
    };
    const box = (kind: Block['kind']) =>
      make({ type: 'box', kind, text: boxTextOf(source.slice(from, to), margin) });
    const inline = (content: PhrasingContent[], start = content[0] && startOf(content[0])) =>
      content.length ? runsOf(content, start!, endOf(content.at(-1)!), { source, margin, targetOf }) : [];
    /** The margin of a first child that stands on its container's own line, where markers and labels come before it. */
    const marginOf = (first: RootContent | undefined, inner: string) =>
      first?.position!.start.line === node.position!.start.line ? inner : undefined;

    switch (node.type) {
      case 'paragraph':
        // The paragraph of a task starts after its checkbox.
        from = Math.max(from, startOf(node.children[0] ?? node));
        return isMdx(source.slice(from, to))
          ? box('mdx')
          : make({ type: 'paragraph', runs: inline(node.children, from) });
      case 'heading':
        // The position of an underlined heading includes the definitions right above it.
        if (source[from] === '[') from = startOf(node.children[0]!);
        return make({ type: 'heading', level: node.depth, runs: inline(node.children) });
      case 'blockquote': {
        const [first, ...rest] = node.children;
        ALERT.lastIndex = first?.type === 'paragraph' ? startOf(first) : source.length;
        const label = ALERT.exec(source)?.[1]!.toLowerCase();
        const content = label
          ? [withoutFirstLine(first as Paragraph, source) ?? [], ...rest].flat()
          : node.children;
        return make({ type: 'quote', label }, childrenOf(content), `${margin}> `);
      }
      case 'list': {
        const start = node.ordered ? node.start! : undefined;
        return make({ type: 'list', start }, childrenOf(node.children, margin));
      }
      case 'listItem': {
        const raw = source.slice(from, to);
        const marker = ITEM_MARKER.exec(raw)![0];
        const spacing = /^(?: {1,4}|\t)(?=\S)/.exec(raw.slice(marker.length))?.[0] ?? ' ';
        const inner = margin + blanked(marker + spacing);
        const [first, ...rest] = node.children;
        // To the parser, a checkbox needs text after it. But a task is empty for a moment after each Enter.
        const empty =
          first?.type === 'paragraph' && /^\[([ xX])\]\s*$/.exec(source.slice(startOf(first), endOf(first)));
        const checked = empty ? empty[1] !== ' ' : (node.checked ?? undefined);
        const content = empty ? rest : node.children;
        return make({ type: 'item', checked }, childrenOf(content, marginOf(content[0], inner)), inner);
      }
      case 'footnoteDefinition': {
        const inner = `${margin}    `;
        return make(
          { type: 'footnote', label: node.label! },
          childrenOf(node.children, marginOf(node.children[0], inner)),
          inner,
        );
      }
      case 'code': {
        const label = node.lang === 'plaintext' ? undefined : (node.lang ?? undefined);
        return make({
          type: 'code',
          label,
          info: node.meta ?? undefined,
          text: node.value.replace(/\r\n?/g, '\n'),
        });
      }
      case 'thematicBreak':
        return make({ type: 'rule' });
      case 'table': {
        const align = node.align!.map((each) => each ?? undefined);
        const rows = childrenOf(node.children, margin);
        // The header says how many columns there are. A row may be written with fewer cells, or with more.
        for (const row of rows) {
          const missing = (): SourceBlock => ({ ...row, type: 'cell', children: [], runs: [], from: row.to });
          row.children = align.map((_, at) => row.children[at] ?? missing());
        }
        return make({ type: 'table', align }, rows);
      }
      case 'tableRow':
        return make(
          { type: 'row' },
          node.children.map((cell) => blockOf(cell, margin)),
        );
      case 'tableCell':
        return make({ type: 'cell', runs: inline(node.children) });
      case 'definition':
        return make({ type: 'definition', label: node.identifier });
      case 'html':
        return box(kindOfHtml(node.value));
      default:
        return box(node.type === 'kept' ? node.kind : 'math');
    }
  }

  return { blocks: childrenOf(nodes), offset: standIns.length, definitions };
}
