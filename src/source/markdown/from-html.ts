// Reads HTML as blocks. Whatever Markdown cannot hold is reduced to the nearest thing that it can, and keeps its words.

import { RAW_TEXT_TAGS } from '../../html/elements.js';
import { equationAsText, isDisplayed, latexIn } from '../../html/mathml.js';
import { piecesOf, withAttributes } from '../../html/tokenizer.js';
import { type Decode, decodeReferences } from '../html/tokens.js';
import type { BlockNode } from '../tree.js';
import { ALERT, BOX, BOX_SOURCE, FOOTNOTE, INFO, TASK, decodeSource } from './attributes.js';
import { isBlank } from './keys.js';
import { inlineSourceOf } from './math.js';
import { TAG_MARKS } from './read-inline.js';
import { ALERTS, type Alignment, BOX_KINDS, type Block, type Mark, type Run } from './tree.js';

/** The highest number that a list can start with. */
const HIGHEST_START = 999_999_999;
const WIDEST_SPAN = 1000;

const BREAK: Run = { type: 'break', text: '', marks: [] };

const SCRIPTS = { plain: '0123456789+-−', sup: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻', sub: '₀₁₂₃₄₅₆₇₈₉₊₋₋' };

/** A number in a superscript or a subscript gets the characters for that, so that 10² does not become 102. */
const raisedOrLowered = (text: string, tag: string) =>
  /^[\d+−-]+$/.test(text)
    ? text.replace(/./g, (sign) => SCRIPTS[tag === 'sup' ? 'sup' : 'sub'][SCRIPTS.plain.indexOf(sign)]!)
    : text;

/** Without LaTeX, only the equation's signs are kept. */
export function boxOfMath(mathml: string, given = latexIn(mathml), isInCell = false): Omit<Run, 'marks'> {
  const latex = given ?? equationAsText(mathml).replace(/^\$+|\$+$/g, '');
  return { type: 'box', kind: 'math', text: inlineSourceOf(latex || '{}', isDisplayed(mathml), isInCell) };
}

const paragraphOf = (runs: Run[]): Block => ({ type: 'paragraph', children: [], runs });

/** Joins the content of some blocks into lines, for a place that can hold only text. */
function linesOf(blocks: Block[]): Run[] {
  const lines = blocks.flatMap(({ type, runs, text = '', kind, children }): Run[][] => {
    if (type === 'box') return [[{ type: 'box', kind, text, marks: [] }]];
    if (type !== 'code') return [runs ?? linesOf(children)];
    return text.split('\n').map((line) => [{ type: 'text', text: line, marks: [{ type: 'code' }] }]);
  });
  return lines.flatMap((line, at) => (at ? [BREAK, ...line] : line));
}

export class HtmlBlocks {
  /** The editor's rendering keeps the node of each block that has not changed. */
  readonly #byNode = new WeakMap<BlockNode, Block[]>();
  /** A list is rendered anew as a whole, so its items are recognised by their HTML. */
  #items = new Map<string, Block>();

  constructor(private readonly decode: Decode) {}

  /** The blocks that the children of a node stand for. */
  in({ children }: BlockNode): Block[] {
    return children.flatMap((child) => {
      if (!this.#byNode.has(child)) this.#byNode.set(child, this.#blocksOf(child));
      return this.#byNode.get(child)!;
    });
  }

  #attributesOf(tag: string): Partial<Record<string, string>> {
    const attributes = Object.create(null) as Record<string, string>;
    withAttributes(
      tag,
      ({ name, value }) => void (attributes[name] ??= decodeReferences(value, this.decode)),
    );
    return attributes;
  }

  #boxOf(tag: string): Pick<Run, 'kind' | 'text'> | undefined {
    if (!tag.includes(BOX_SOURCE)) return undefined;
    const { [BOX]: name, [BOX_SOURCE]: source } = this.#attributesOf(tag);
    const kind = BOX_KINDS.find((each) => each === name);
    return kind && source ? { kind, text: decodeSource(source) } : undefined;
  }

  #blocksOf(node: BlockNode): Block[] {
    const { name, open, html } = node;
    const box = this.#boxOf(open);
    if (box) return [{ type: 'box', children: [], ...box }];
    if (!name) return [paragraphOf(this.#runsOf(html))];
    if (/^h[1-6]$/.test(name))
      return [{ type: 'heading', level: Number(name[1]), children: [], runs: linesOf(this.in(node)) }];
    const attributes = this.#attributesOf(open);
    switch (name) {
      case 'blockquote':
        return [
          {
            type: 'quote',
            label: ALERTS.find((each) => each === attributes[ALERT]),
            children: this.in(node),
          },
        ];
      case 'ul':
      case 'ol':
        return this.#listOf(node, attributes.start);
      case 'pre':
        return [{ ...this.#codeOf(html), info: attributes[INFO]?.replace(/\s+/g, ' ').trim() || undefined }];
      case 'hr':
        return [{ type: 'rule', children: [] }];
      case 'table':
        return this.#tableOf(node);
    }
    const label = attributes[FOOTNOTE];
    if (label && !/\s/.test(label)) return [{ type: 'footnote', label, children: this.in(node) }];
    return RAW_TEXT_TAGS.includes(name) ? [] : this.in(node);
  }

  #listOf(node: BlockNode, first = '1'): Block[] {
    const number = Math.min(Math.max(0, parseInt(first) || 0), HIGHEST_START);
    // The cache is emptied now and then, since each key that is typed in an item adds one entry.
    if (this.#items.size > 1000 + 2 * node.children.length) this.#items = new Map();
    const children = node.children.flatMap((child) => {
      if (!child.name && !child.html.trim()) return [];
      if (!this.#items.has(child.html)) {
        const task = this.#attributesOf(child.open)[TASK];
        const content = child.name === 'li' ? this.in(child) : this.#blocksOf(child);
        // Only an item that starts with text can have a checkbox.
        const isTask = task && (content[0]?.type ?? 'paragraph') === 'paragraph';
        this.#items.set(child.html, {
          type: 'item',
          checked: isTask ? task === 'done' : undefined,
          children: content,
        });
      }
      return this.#items.get(child.html)!;
    });
    return children.length
      ? [{ type: 'list', start: node.name === 'ol' ? number : undefined, children }]
      : [];
  }

  #codeOf(html: string): Block {
    const pieces = piecesOf(html);
    const classes = pieces.flatMap(
      (piece) => (piece.kind === 'open' && this.#attributesOf(piece.html).class) || [],
    );
    const label = /(?:^|\s)language-(?!plaintext(?:\s|$))(\S+)/.exec(classes.join(' '))?.[1];
    const text = pieces
      .map(({ kind, name, html: piece }) => (kind === 'text' ? piece : name === 'br' ? '\n' : ''))
      .join('');
    // The editor fills an empty last line with a no-break space.
    const code = decodeReferences(text.replace(/(^|\n)&nbsp;$/, '$1'), this.decode).replace(/\r\n?/g, '\n');
    return { type: 'code', label, text: code, children: [] };
  }

  /** A merged cell keeps its first place and leaves the others empty. A caption becomes a paragraph before the table. */
  #tableOf(node: BlockNode): Block[] {
    const rowsIn = (parent: BlockNode): BlockNode[] =>
      parent.children.flatMap((child) =>
        child.name === 'tr' ? child : /^t[hbf]/.test(child.name) ? rowsIn(child) : [],
      );
    const rows = rowsIn(node);
    const grid = rows.map((): Run[][] => []);
    const align: Alignment[] = [];
    for (const [top, row] of rows.entries()) {
      let left = 0;
      for (const cell of row.children.filter(({ name }) => name)) {
        while (grid[top]![left]) left++;
        const { colspan, rowspan, align: stated } = this.#attributesOf(cell.open);
        const [width, height] = [colspan, rowspan].map((span) => Math.min(Number(span) || 1, WIDEST_SPAN));
        for (const cells of grid.slice(top, top + height!))
          for (let at = 0; at < width!; at++) cells[left + at] = [];
        grid[top]![left] = linesOf(this.in(cell));
        const style = /text-align:\s*(\w+)/.exec(cell.open + (cell.children[0]?.open ?? ''))?.[1] ?? stated;
        if (!top && (style === 'center' || style === 'right')) align[left] = style;
      }
    }
    const columns = Array.from({ length: grid.reduce((most, { length }) => Math.max(most, length), 0) });
    const children = grid.map((cells): Block => ({
      type: 'row',
      children: columns.map((_, at) => ({ type: 'cell', children: [], runs: cells[at] ?? [] })),
    }));
    const captions = node.children.filter(({ name }) => name === 'caption').flatMap((each) => this.in(each));
    const table: Block = { type: 'table', align: columns.map((_, at) => align[at]), children };
    return [...captions.filter((block) => !isBlank(block)), ...(columns.length ? [table] : [])];
  }

  #markOf(name: string, tag: string): Mark | undefined {
    if (name === 'code') return { type: 'code' };
    if (name !== 'a') return Object.hasOwn(TAG_MARKS, name) ? { type: TAG_MARKS[name]! } : undefined;
    const { href, title } = this.#attributesOf(tag);
    return href === undefined ? undefined : { type: 'link', url: href, title: title || undefined };
  }

  #runsOf(html: string): Run[] {
    const runs: Run[] = [];
    const open: { name: string; mark?: Mark }[] = [];
    // The editor fills an empty block with a no-break space.
    for (const { kind, name, html: piece } of html === '&nbsp;' ? [] : piecesOf(html)) {
      const marks = open.flatMap(({ mark }) => mark ?? []);
      const addObject = (run: Omit<Run, 'marks'>) =>
        runs.push({ ...run, marks: marks.filter(({ type }) => type !== 'code') });
      if (kind === 'text') {
        const text = decodeReferences(piece, this.decode).replace(/[ \t\r\n]+/g, ' ');
        const script = open.findLast((each) => each.name === 'sup' || each.name === 'sub')?.name;
        runs.push({ type: 'text', text: script ? raisedOrLowered(text, script) : text, marks });
      } else if (kind === 'close') {
        const at = open.findLastIndex((each) => each.name === name);
        if (at >= 0) open.splice(at, 1);
      } else if (name === 'math' && kind === 'raw') addObject(boxOfMath(piece));
      else if (name === 'br') addObject(BREAK);
      else if (name === 'img') {
        const { src = '', alt = '', title } = this.#attributesOf(piece);
        addObject({
          type: 'image',
          text: alt.replace(/\r\n?|\n/g, ' '),
          url: src,
          title: title || undefined,
        });
      } else if (kind === 'open') {
        const box = this.#boxOf(piece);
        if (box) addObject({ type: 'box', ...box });
        open.push({ name, mark: this.#markOf(name, piece) });
      }
    }
    return runs;
  }
}
