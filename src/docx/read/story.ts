// Reads the XML of paragraphs, runs and tables into blocks.

import { OBJECT } from '../../edits/document/block.js';
import { MOST_COLUMNS } from '../limits.js';
import { drawnIn } from './drawings.js';
import type { Links } from './links.js';
import type {
  Anchor,
  Block,
  Cell,
  Look,
  Paragraph,
  ParagraphPiece,
  Revision,
  Row,
  Tracked,
} from './model.js';
import type { Relations } from './package.js';
import { equationOf, formValueOf, symbolOf } from './symbols.js';
import type { Styles } from './styles.js';
import type { Warnings } from './warnings.js';
import { type Xml, alternativeOf, childOf, isOn, isTrue, numberOf, valueOf } from './xml.js';

/** What all stories of one file share while they are read. */
export interface ReadingContext {
  styles: Styles;
  links: Links;
  warnings: Warnings;
  /** Registers a reference to a footnote or an endnote, and returns the note's number. */
  noteAt(reference: Xml, tracked: Tracked): number | undefined;
}

/** What content inherits from the XML elements around it: a tracked change, and a link. */
interface Within extends Tracked {
  link?: string;
}

/**
 * An open Word field, such as a hyperlink or a page number. A field has a hidden instruction, followed by the text
 * that it shows.
 */
interface Field {
  instruction: string;
  /** Whether the instruction has ended, so that the runs that follow are visible text. */
  isShown: boolean;
  link?: string;
}

const MOST_OPEN_FIELDS = 50;
const SIGNS = new Map(
  Object.entries({ tab: '\t', ptab: '\t', cr: '\n', noBreakHyphen: '\u2011', softHyphen: '\u00ad' }),
);
/** Elements that only wrap content, such as content controls. Their children are read as if they stood alone. */
const WRAPPERS = new Set(['sdt', 'sdtContent', 'smartTag', 'customXml', 'dir', 'bdo']);
const PLAIN: Look = {};

/** Turns line breaks into spaces, and removes control characters and those that we use as placeholders. */
export const cleaned = (text: string) =>
  // eslint-disable-next-line no-control-regex -- these are the characters to remove.
  text.replace(/[\n\r\u2028\u2029]/g, ' ').replace(/[\0-\x08\x0b-\x1f\ufffc\ufdd0]/g, '');

function dateOf(written = ''): string | undefined {
  // A time with no zone is read as UTC. Otherwise the page and the server would each read it in their own zone.
  const date = new Date(/T[\d:.]+$/.test(written) ? `${written}Z` : written);
  return date.getUTCFullYear() > 1970 && date.getUTCFullYear() < 10_000 ? date.toISOString() : undefined;
}

export const attributionOf = (author = '', date?: string): Revision => ({
  author: cleaned(author).slice(0, 200),
  date: dateOf(date),
});

const revisionOf = ({ attributes: { author, date } }: Xml, move?: string): Revision => ({
  ...attributionOf(author, date),
  move,
});

/**
 * Reads one "story", which is Word's term for a flow of text such as the body, a note or a comment. It keeps state,
 * because fields, bookmarks and moves can span paragraphs.
 */
export class Story {
  readonly #fields: Field[] = [];
  /** The names of the bookmarks by their id, since a bookmark's end states only the id. */
  readonly #bookmarks = new Map<string | undefined, string>();
  /** The names of the open `moveFrom` and `moveTo` ranges. */
  readonly #moves = new Map<string, string | undefined>();
  /** The pieces of the current paragraph. Anchors that stand between paragraphs wait here for the next one. */
  #pieces: ParagraphPiece[] = [];
  #textBoxes: Block[] = [];
  #hasRule = false;
  /** Pieces of the current paragraph that have the hyperlink style but no address. See `#relink`. */
  readonly #unlinked = new Set<ParagraphPiece>();

  constructor(
    private readonly relations: Relations,
    private readonly around: ReadingContext,
  ) {}

  blocksIn(elements: Xml[], within: Tracked = {}, blocks: Block[] = []): Block[] {
    for (const element of elements) {
      const inner = this.#unwrapped(element, within);
      if (inner) this.blocksIn(...inner, blocks);
      else if (element.name === 'tbl') blocks.push(this.#table(element, within));
      else if (element.name === 'altChunk') this.around.warnings.add('object');
      else if (element.name === 'p') this.#paragraph(element, within, blocks);
      else if (element.name === 'm:oMathPara')
        this.#paragraph({ ...element, children: [element] }, within, blocks);
      else this.#anchor(element);
    }
    return blocks;
  }

  /** For an element that only wraps content, its children and the tracked change that applies to them. */
  #unwrapped<Outer extends Tracked>(element: Xml, within: Outer): [Xml[], Outer] | undefined {
    const { name, children } = element;
    if (WRAPPERS.has(name)) return [children, within];
    if (name === 'mc:AlternateContent') return [alternativeOf(element), within];
    const tracked = this.#trackedBy(element);
    return tracked && [children, { ...within, ...tracked }];
  }

  #trackedBy(element: Xml): Tracked | undefined {
    const { name } = element;
    const move = name === 'moveTo' || name === 'moveFrom' ? (this.#moves.get(name) ?? '') : undefined;
    if (name === 'ins' || name === 'cellIns' || name === 'moveTo')
      return { inserted: revisionOf(element, move) };
    const isDeletion = name === 'del' || name === 'cellDel' || name === 'moveFrom';
    return isDeletion ? { deleted: revisionOf(element, move) } : undefined;
  }

  /** The tracked insertion or deletion in the properties of a paragraph mark, a row or a cell. */
  #trackedIn(properties: Xml | undefined, { inserted, deleted }: Tracked): Tracked {
    const tracked = { inserted, deleted };
    for (const property of properties?.children ?? []) Object.assign(tracked, this.#trackedBy(property));
    return tracked;
  }

  #paragraph(element: Xml, within: Tracked, blocks: Block[]): void {
    const { styles } = this.around;
    const properties = childOf(element, 'pPr');
    const move = this.#moves.get('moveTo') ?? this.#moves.get('moveFrom');
    this.#inline(element.children, within);
    if (this.#unlinked.size) this.#relink();
    const change = childOf(properties, 'pPrChange');
    const paragraph: Paragraph = {
      pieces: this.#pieces,
      role: styles.roleOf(properties),
      was: change && { role: styles.roleOf(childOf(change, 'pPr')), by: revisionOf(change) },
      ...this.#trackedIn(childOf(properties, 'rPr'), within),
    };
    for (const end of [paragraph.inserted, paragraph.deleted])
      if (end?.move === '') end.move = paragraph.pieces.map(moveOf).find(Boolean) ?? move ?? '';
    paragraph.role.ruled ||= this.#hasRule;
    blocks.push(paragraph);
    for (const block of this.#textBoxes) blocks.push(block);
    [this.#pieces, this.#textBoxes, this.#hasRule] = [[], [], false];
    // An instruction ends with its paragraph at the latest. An unclosed one would otherwise hide the rest of the
    // document.
    for (const field of this.#fields) field.isShown = true;
  }

  /**
   * Gives each piece that has the hyperlink style but no address the link of its neighbour. LibreOffice writes
   * inserted words outside their link, and ends a hyperlink field after its first run.
   */
  #relink(): void {
    for (const pieces of [this.#pieces, this.#pieces.toReversed()]) {
      let link: string | undefined;
      for (const piece of pieces.filter(({ text }) => text)) {
        if (link && this.#unlinked.delete(piece)) {
          this.around.links.count(link);
          for (const look of [piece.look, piece.was?.look ?? {}]) Object.assign(look, { linkHref: link });
        }
        link = piece.look.linkHref;
      }
    }
    this.#unlinked.clear();
  }

  #inline(elements: Xml[], within: Within): void {
    const { links, warnings } = this.around;
    for (const element of elements) {
      const { name, attributes, children } = element;
      if (name === 'r') {
        this.#run(element, within);
        continue;
      }
      const inner = this.#unwrapped(element, within);
      if (inner) this.#inline(...inner);
      else if (name === 'hyperlink') {
        const address = attributes['r:id'] && this.relations.get(attributes['r:id'])?.target;
        this.#inline(children, { ...within, link: links.to(address, attributes.anchor) });
      } else if (name === 'fldSimple')
        this.#inline(children, { ...within, link: links.ofField(attributes.instr ?? '') ?? within.link });
      else if (name === 'm:oMath' || name === 'm:oMathPara') {
        warnings.add('equation');
        this.#pieces.push({ text: cleaned(equationOf(element)), look: PLAIN, ...trackedOf(within) });
      } else this.#anchor(element);
    }
  }

  #run(run: Xml, within: Within, contents = run.children): void {
    const { styles, warnings } = this.around;
    const properties = childOf(run, 'rPr');
    const add = (text: string, own?: Partial<ParagraphPiece>) => {
      if (!text || this.#fields.some(({ isShown }) => !isShown)) return;
      const link = within.link ?? this.#fields.findLast((field) => field.link)?.link;

      if (link) this.around.links.count(link);
      const [look, change] = [styles.lookOf(properties, link), childOf(properties, 'rPrChange')];
      if (look.isHidden) return warnings.add('hidden');
      const was = change && { look: styles.lookOf(childOf(change, 'rPr'), link), by: revisionOf(change) };
      this.#pieces.push({ text, look, was, inserted: within.inserted, deleted: within.deleted, ...own });
      if (!link && styles.isLinkStyled(properties)) this.#unlinked.add(this.#pieces.at(-1)!);
    };
    for (const element of contents) {
      const { name, attributes } = element;
      const field = this.#fields.at(-1);
      if (name === 't' || name === 'delText') add(cleaned(element.text));
      else if (name === 'br') add(attributes.type === 'page' || attributes.type === 'column' ? ' ' : '\n');
      else if (SIGNS.has(name)) add(SIGNS.get(name)!);
      else if (name === 'sym') add(symbolOf(element) ?? (warnings.add('symbol', attributes.font), '□'));
      else if (name === 'fldChar') this.#fieldSign(element, add);
      else if (name === 'instrText' || name === 'delInstrText') {
        if (field && !field.isShown) field.instruction += element.text;
      } else if (name === 'footnoteReference' || name === 'endnoteReference') {
        const number = this.around.noteAt(element, trackedOf(within));
        if (number)
          add(String(number), { look: { superscript: true, linkHref: `#note-${number}` }, was: undefined });
        // The rest of the run is the note's custom mark, such as an asterisk, which our number replaces.
        if (isTrue(attributes.customMarkFollows)) return;
      } else if (name === 'drawing' || name === 'pict' || name === 'object')
        this.#drawing(element, within, add);
      else if (name === 'ruby') this.#inline(childOf(element, 'rubyBase')?.children ?? [], within);
      else if (name === 'mc:AlternateContent') this.#run(run, within, alternativeOf(element));
      else if (name === 'commentReference') this.#anchor(element);
    }
  }

  #fieldSign(sign: Xml, add: (text: string) => void): void {
    const [type, field] = [sign.attributes.fldCharType, this.#fields.at(-1)];
    if (type === 'end') this.#fields.pop();
    else if (type === 'begin') {
      add(cleaned(formValueOf(sign)));
      if (this.#fields.push({ instruction: '', isShown: false }) > MOST_OPEN_FIELDS) this.#fields.shift();
    } else if (field)
      Object.assign(field, { isShown: true, link: this.around.links.ofField(field.instruction) });
  }

  #drawing(element: Xml, within: Tracked, add: (text: string, own?: Partial<ParagraphPiece>) => void): void {
    const { warnings } = this.around;
    const { pictures, textBoxes, isRule } = drawnIn(element, this.relations, warnings);
    this.#hasRule ||= isRule;
    for (const picture of pictures) {
      if (typeof picture === 'string') add(cleaned(picture));
      else add(OBJECT, { picture });
    }
    for (const { children } of textBoxes) {
      warnings.add('textBox');
      new Story(this.relations, this.around).blocksIn(children, trackedOf(within), this.#textBoxes);
    }
  }

  #anchor({ name, attributes }: Xml): void {
    const add = (of: Anchor['of'], edge: Anchor['edge'], named: string | undefined) =>
      named !== undefined && this.#pieces.push({ text: '', look: PLAIN, anchor: { of, edge, name: named } });
    if (name === 'commentRangeStart') add('comment', 'start', attributes.id);
    else if (name === 'commentRangeEnd') add('comment', 'end', attributes.id);
    else if (name === 'commentReference') add('comment', 'point', attributes.id);
    else if (name === 'bookmarkEnd') add('bookmark', 'end', this.#bookmarks.get(attributes.id));
    else if (name === 'bookmarkStart' && attributes.name) {
      this.#bookmarks.set(attributes.id, attributes.name);
      add('bookmark', 'start', attributes.name);
    } else if (/^move(?:To|From)Range/.test(name))
      this.#moves.set(name.replace(/Range.*/, ''), attributes.name);
  }

  /** Reads the rows of a table or the cells of a row, through any wrappers around them. */
  #each<Item>(
    name: string,
    elements: Xml[],
    within: Tracked,
    read: (xml: Xml, within: Tracked) => Item,
  ): Item[] {
    return elements.flatMap((element) => {
      if (element.name === name) return [read(element, within)];
      const inner = this.#unwrapped(element, within);
      return inner ? this.#each(name, ...inner, read) : (this.#anchor(element), []);
    });
  }

  #table(table: Xml, within: Tracked): Block {
    const rows = this.#each('tr', table.children, within, (row, outer) => this.#row(row, outer));
    const properties = childOf(table, 'tblPr');
    // Word ticks "Header Row" for every new table, so the tick counts only if the table's style formats that row.
    if (rows[0] && rows.length > 1 && this.around.styles.showsHeader(properties)) rows[0].isHeader = true;
    return { rows, rtl: !!isOn(childOf(properties, 'bidiVisual')) };
  }

  #row(row: Xml, within: Tracked): Row {
    const properties = childOf(row, 'trPr');
    const tracked = this.#trackedIn(properties, within);
    const spanOf = (count: number | undefined) => Math.max(1, Math.min(MOST_COLUMNS, count ?? 1));
    const skipped = numberOf(properties, 'gridBefore');
    const cells: Cell[] = skipped ? [{ blocks: [], colspan: spanOf(skipped), isContinued: false }] : [];
    this.#each('tc', row.children, tracked, (cell, outer) => {
      const own = childOf(cell, 'tcPr');
      const continues = (merge: string) => !!childOf(own, merge) && valueOf(own, merge) !== 'restart';
      const [inCell, colspan] = [this.#trackedIn(own, outer), spanOf(numberOf(own, 'gridSpan'))];
      const left = continues('hMerge') ? cells.at(-1) : undefined;
      const blocks = this.blocksIn(cell.children, inCell, left?.blocks);
      if (left) left.colspan = spanOf(left.colspan + colspan);
      else cells.push({ blocks, colspan, isContinued: continues('vMerge'), ...inCell });
    });
    return { cells, isHeader: !!isOn(childOf(properties, 'tblHeader')), ...tracked };
  }
}

const trackedOf = ({ inserted, deleted }: Tracked): Tracked => ({ inserted, deleted });
const moveOf = ({ inserted, deleted }: Tracked) => inserted?.move ?? deleted?.move;
