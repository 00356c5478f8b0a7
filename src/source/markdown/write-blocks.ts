// Writes the editor's blocks as Markdown. A block that has not changed is copied from the source, and so are the gaps
// between such blocks and the markers of the containers around them.

import type { TextPlace } from './escapes.js';
import { type Habits, isUnderlined, markerOf, spacingOf } from './habits.js';
import { isBlank, keyOf } from './keys.js';
import { type ItemMarker, markersFor } from './list-markers.js';
import { blanked, trailingBlanksOf, widthOf, withMargin } from './margins.js';
import type { Origins } from './pairing.js';
import { SEPARATOR } from './read-blocks.js';
import { type Block, type SourceBlock, rawOf } from './tree.js';
import { missingEndOf, writeCode } from './write-code.js';
import { writeTable } from './write-table.js';

/**
 * How much is kept around a change, in the order in which it is tried: everything, all but the lack of blank lines, or
 * only the spelling of the text in a changed top-level block.
 */
export const CAUTIONS = ['faithful', 'spaced', 'anew'] as const;
export type Caution = (typeof CAUTIONS)[number];

/** The children of a container in the source. */
export interface Siblings {
  children: SourceBlock[];
  inner: string;
  /** What stands between a child and the one before it. */
  gapBefore(at: number): string;
}

/** Where some siblings are written. */
interface Place {
  inner: string;
  /** What stands before the first of them on its line. It is undefined at the top level. */
  lead?: string;
  /** Whether they are in an item of a list that has no blank lines. */
  isTight?: boolean;
  /** The margin for a new list among them. */
  sublistMargin?: string;
}

/** A written block, with the index of the sibling in the source that it has come from. */
interface Written {
  block: Block;
  from: number | undefined;
  margin: string;
  text: string;
}

const lineEndsIn = (gap: string) => gap.split(/\r\n?|\n/).length - 1;
const hasBlankLine = (gap: string) => lineEndsIn(gap) > 1;
const isIndented = (text: string) => /^[ \t]/.test(text);
const signOfList = (text: string) => /^\d*(.)/.exec(text)![1];

/**
 * Whether a list, a footnote or indented code would take in the next block: an indented one, or a list of the same kind.
 * `isIndentTrusted` says that the source has the same indentation between the two.
 */
function wouldJoin(left: Written, right: Written, isIndentTrusted: boolean): boolean {
  const { type } = left.block;
  if (type === 'list' && right.block.type === type && signOfList(left.text) === signOfList(right.text))
    return true;
  if (type === 'code' && right.block.type === type) return isIndented(left.text) && isIndented(right.text);
  const isDeeper = isIndented(right.text) || widthOf(right.margin) > widthOf(left.margin) + 1;
  return isDeeper && !isIndentTrusted && (type === 'list' || type === 'footnote');
}

const siblingsIn = ({ children, inner, source }: SourceBlock): Siblings => ({
  children,
  inner,
  gapBefore: (at) => source.slice(children[at - 1]!.to, children[at]!.from),
});

export class BlockWriter {
  constructor(
    private readonly origins: Origins,
    private readonly habits: () => Habits,
    private readonly textOf: (block: Block, place: TextPlace) => string,
    private readonly caution: Caution,
  ) {}

  /** Writes siblings from the start of the first to the end of the last. At the top level, that includes its margin. */
  siblings(next: Block[], old: Siblings | undefined, place: Place): string {
    const { inner, lead } = place;
    const isInPlace = old?.inner === inner;
    const written = this.#entriesOf(next, old).map(([block, from], at): Written => {
      const was = old?.children[from ?? -1];
      const isFirst = !at && lead !== undefined;
      const fresh = (block.type === 'list' && !isFirst && place.sublistMargin) || inner;
      const margin = was && isInPlace && (!isFirst || !from) ? was.margin : fresh;
      let text = this.#block(block, was, margin, isFirst ? lead : '');
      // At the start of a file, dashes may be read as front matter. After a bullet, they may be read as a part of it.
      const isAmbiguous =
        block.type === 'rule' && !at && (lead ? text[0] === lead[0] : from !== 0 && text[0] === '-');
      if (isAmbiguous) text = text[0] === '*' ? '___' : '***';
      return { block, from, margin, text };
    });
    const pieces = written.map(
      (entry, at) => (at ? this.#gap(written[at - 1]!, entry, old, place) : '') + entry.text,
    );
    return (lead === undefined ? (written[0]?.margin ?? '') : '') + pieces.join('');
  }

  /** The blocks to write, each with its index in the source. What the editor does not show stays among them. */
  #entriesOf(next: Block[], old: Siblings | undefined): [Block, number | undefined][] {
    const olds = old?.children ?? [];
    const paired = this.origins.pair(olds, next);
    if (old) this.#keepWideGaps(next, paired, old);
    const entries: [Block, number | undefined][] = [];
    let at = 0;
    const keepUnseen = (end: number) => {
      for (; at < end; at++) if (!this.origins.isSeen(olds[at]!)) entries.push([olds[at]!, at]);
    };
    for (const [nth, block] of next.entries()) {
      const from = paired[nth];
      if (from !== undefined) keepUnseen(from);
      if (from !== undefined || !isBlank(block)) entries.push([block, from]);
    }
    keepUnseen(olds.length);
    return entries;
  }

  /**
   * When two people split a paragraph at one place, one has the caret between blank lines. Those must stay above the first
   * part if the other splits it again, whichever part is most like the whole.
   */
  #keepWideGaps(next: Block[], paired: (number | undefined)[], old: Siblings): void {
    const isText = (at: number) => next[at]?.type === 'paragraph' && !isBlank(next[at]);
    const isSame = (at: number) => this.#isSame(next[at]!, old.children[paired[at] ?? -1]);
    for (const [nth, from] of paired.entries()) {
      if (!from || !nth || paired[nth - 1] !== undefined || !isText(nth)) continue;
      let above = nth - 1;
      while (paired[above] === undefined && next[above]?.type === 'paragraph') above--;
      let first = above + 1;
      while (!isText(first)) first++;
      if (above < 0 || first === nth || lineEndsIn(old.gapBefore(from)) < 4) continue;
      if (isSame(above) || !isSame(nth)) [paired[first], paired[nth]] = [from, undefined];
    }
  }

  #isSame(block: Block, old: SourceBlock | undefined): old is SourceBlock {
    return !!old && (block === old || isBlank(block) || this.origins.keyOf(old) === keyOf(block));
  }

  #newLine(margin: string, isAfterBlank = false): string {
    const { lineEnd } = this.habits();
    return (isAfterBlank ? lineEnd + margin.trimEnd() : '') + lineEnd + margin;
  }

  #gap(left: Written, right: Written, old: Siblings | undefined, { inner, isTight }: Place): string {
    const own = right.from ? old!.gapBefore(right.from) : undefined;
    const wereNeighbours = own !== undefined && left.from === right.from! - 1;
    const pairs = wereNeighbours
      ? [left, right].map(({ block, from }) => [block, old!.children[from!]!] as const)
      : [];
    const areSame = wereNeighbours && pairs.every(([block, was]) => this.#isSame(block, was));
    if (areSame && old!.inner === inner) return own;

    const missing = missingEndOf(left.block, left.text, left.margin);
    const end = missing && this.#newLine(left.margin) + missing;
    const keepsTypes = wereNeighbours && pairs.every(([block, was]) => block.type === was.type);
    // Words in quotation marks or parentheses would be the title of a definition right above them.
    const mayBeTitle =
      left.block.type === 'definition' && /^["'(]/.test(right.text) && /["')][ \t]*$/m.test(right.text);
    const isTrusted = keepsTypes && !mayBeTitle && this.caution === 'faithful';
    if (wouldJoin(left, right, isTrusted)) {
      const isSeparated = wereNeighbours && own.includes(SEPARATOR) && old!.inner === inner;
      return isSeparated ? own : this.#newLine(inner, true) + SEPARATOR + this.#newLine(right.margin, true);
    }
    if (
      own?.includes(SEPARATOR)
        ? keepsTypes && old!.inner === inner
        : own && (hasBlankLine(own) || areSame || isTrusted)
    )
      return end + (old!.inner === inner ? own : this.#newLine(right.margin, hasBlankLine(own!)));
    // Not every block can follow a paragraph directly: an empty item would underline it, and "2." would continue it.
    const canFollow =
      /^(?:(?:[-+*]|1[.)])[ \t]+\S|```|~~~)/.test(right.text) &&
      /^(?:paragraph|list|code|heading)$/.test(left.block.type);
    return end + this.#newLine(right.margin, !(isTight && canFollow));
  }

  #block(block: Block, paired: SourceBlock | undefined, margin: string, lead: string): string {
    const twin = this.#isSame(block, paired) ? paired : this.origins.twinOf(block);
    // A paragraph can mean something else right after a marker, so it is checked again there.
    const isCopied = twin && (twin === paired || (this.caution === 'faithful' && !(lead && block.runs)));
    if (isCopied && (twin.margin === margin || (this.caution !== 'anew' && block.type !== 'code')))
      return withMargin(rawOf(twin), twin.margin, margin);
    const old = this.caution === 'anew' ? undefined : (paired ?? twin);
    const habits = this.habits();
    switch (block.type) {
      case 'paragraph':
        return (
          this.textOf(block, { margin, isOneLine: false, isCell: false, frame: [lead, ''] }) +
          (old?.type === 'paragraph' ? trailingBlanksOf(rawOf(old)) : '')
        );
      case 'heading':
        return this.#heading(block, old?.type === 'heading' ? old : undefined, margin);
      case 'quote':
        return this.#quote(block, old, margin);
      case 'footnote': {
        const head = `[^${block.label!.replace(/[[\]]/g, '\\$&')}]: `;
        return this.#container(block, old, margin, old?.label === block.label ? undefined : head, head, {
          inner: `${margin}    `,
          lead: '',
        });
      }
      case 'list':
        return this.#list(block, old, margin);
      case 'code':
        return writeCode(block, old, margin, habits);
      case 'table': {
        const place: TextPlace = { margin, isOneLine: true, isCell: true, frame: ['|x|\n|-|\n| ', ' |'] };
        return writeTable(block, old, {
          margin,
          habits,
          origins: this.origins,
          textOf: (cell) => this.textOf(cell, place),
        });
      }
      case 'rule':
        return habits.rule;
      case 'definition':
        return withMargin(rawOf(paired!), paired!.margin, margin);
      default:
        return withMargin(block.text!.replaceAll('\n', habits.lineEnd), '', margin);
    }
  }

  #heading(block: Block, old: SourceBlock | undefined, margin: string): string {
    const [level, habits] = [block.level!, this.habits()];
    const raw = old ? withMargin(rawOf(old), old.margin, margin) : '';
    const underlines = level < 3 && (old ? isUnderlined(old) : habits.underlines[level - 1]);
    const line =
      underlines && this.textOf(block, { margin, isOneLine: !old, isCell: false, frame: ['', '\n==='] });
    if (line) {
      const sign = level === 1 ? '=' : '-';
      const underline = /(?<![ \t])[ \t]*[\r\n]+[^\r\n]*$/.exec(raw)?.[0].replace(/[=-]/g, sign);
      return line + (underline ?? this.#newLine(margin) + sign.repeat(Math.max(3, line.length)));
    }
    const signs = '#'.repeat(level);
    const own =
      old && !isUnderlined(old) && old.runs!.length
        ? /^#+([ \t]+).*?(?<![ \t])([ \t]+#+[ \t]*|[ \t]*)$/s.exec(raw)
        : undefined;
    const [, spacing = ' ', end = habits.closesHeadings ? ` ${signs}` : ''] = own ?? [];
    const closing = old?.level === level ? end : end.replace(/#+/, signs);
    const text = this.textOf(block, { margin, isOneLine: true, isCell: false, frame: ['# ', closing] });
    return text ? signs + spacing + text + closing : signs;
  }

  #quote(block: Block, old: SourceBlock | undefined, margin: string): string {
    const [inner, { label }] = [`${margin}> `, block];
    // The kind of an alert is the first line of a paragraph, which any other block would continue or underline.
    const isText = (quote: Block) => quote.children.find((child) => !isBlank(child))?.type === 'paragraph';
    const head = label ? `> [!${label.toUpperCase()}]${this.#newLine(inner, !isText(block))}` : '> ';
    const isAsBefore = old && old.label === label && (!label || isText(old) === isText(block));
    return this.#container(block, old, margin, isAsBefore ? undefined : head, head, {
      inner,
      lead: label ? '' : '> ',
    });
  }

  /** Writes a container's marker and its content. Without `newHead`, it keeps the marker of `old`, if that has content. */
  #container(
    block: Block,
    old: SourceBlock | undefined,
    margin: string,
    newHead: string | undefined,
    head: string,
    place: Place,
  ): string {
    const content = this.siblings(block.children, old && siblingsIn(old), place);
    const [first, last] = [old?.children[0], old?.children.at(-1)];
    if (!content) return head.replace(/[\r\n][^]*/, '').trimEnd();
    if (!first) return head + content;
    const [start, end] = [old!.source.slice(old!.from, first.from), old!.source.slice(last!.to, old!.to)];
    const isKept = newHead === undefined && (!isIndented(content) || isIndented(rawOf(first)));
    return (
      (isKept ? withMargin(start, old!.margin, margin) : head) +
      content +
      withMargin(end, old!.margin, margin)
    );
  }

  #list(block: Block, old: SourceBlock | undefined, margin: string): string {
    const items = old && siblingsIn(old);
    const paired = this.origins.pair(old?.children ?? [], block.children);
    const olds = paired.map((at) => old?.children[at ?? -1]);
    const markers = markersFor(block, old, olds, this.habits());
    const hasParagraphs = (item: Block) =>
      item.children.filter((child) => child.type === 'paragraph' && !isBlank(child)).length > 1;
    let isLoose = old?.children[1] ? hasBlankLine(items!.gapBefore(1)) : block.children.some(hasParagraphs);
    let own = margin;
    const written = block.children.map((item, at) => {
      const [was, from] = [olds[at], paired[at]];
      const gap = from ? items!.gapBefore(from) : undefined;
      // Items need not start in one column. Each keeps its own while it follows the item that it followed.
      const isInPlace =
        !!at &&
        old?.margin === margin &&
        gap !== undefined &&
        (paired[at - 1] === from! - 1 || was!.margin === own);
      if (isInPlace) own = was!.margin;
      if (gap !== undefined) isLoose = hasBlankLine(gap);
      const start = !at ? '' : isInPlace ? gap : this.#newLine(own, isLoose);
      return start + this.#item(item, was, own, markers[at]!, !isLoose);
    });
    return (
      written.join('') +
      (old ? withMargin(old.source.slice(old.children.at(-1)!.to, old.to), old.margin, margin) : '')
    );
  }

  #item(
    block: Block,
    paired: SourceBlock | undefined,
    margin: string,
    { marker, spacing }: ItemMarker,
    isTight: boolean,
  ): string {
    const old = paired ?? (this.caution === 'faithful' ? this.origins.twinOf(block) : undefined);
    const isAsBefore =
      !!old && markerOf(old) === marker && (!old.children.length || spacingOf(old) === spacing);
    if (isAsBefore && this.#isSame(block, old)) return withMargin(rawOf(old), old.margin, margin);
    const { checked, children } = block;
    // Indented code must follow the marker after just one space, or the rest would count as its indentation.
    const start =
      marker + (children.find((child) => !isBlank(child))?.type === 'code' && !isAsBefore ? ' ' : spacing);
    const box = checked === undefined ? '' : checked ? '[x] ' : '[ ] ';
    const inner = margin + blanked(start);
    const sublistMargin = margin + this.habits().sublistIndent;
    const indent = widthOf(sublistMargin) - widthOf(inner);
    const place = {
      inner,
      lead: `${/^\d/.test(marker) ? '+' : marker} ${box}`,
      isTight,
      sublistMargin: indent > 0 && indent < 4 ? sublistMargin : inner,
    };
    // Any block but a paragraph needs a line of its own after a checkbox.
    const isBoxAlone =
      !!box &&
      children.some((child) => !isBlank(child)) &&
      children.find((child) => !isBlank(child))!.type !== 'paragraph';
    const head = isBoxAlone ? start + box.trimEnd() + this.#newLine(inner, true) : start + box;
    const keepsHead =
      isAsBefore && old.checked === checked && !isBoxAlone && (!box || old.children[0]?.type === 'paragraph');
    return this.#container(block, old, margin, keepsHead ? undefined : head, head, place);
  }
}
