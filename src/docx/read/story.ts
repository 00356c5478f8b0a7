// Reads the XML of paragraphs, runs and tables into blocks.

import { OBJECT } from '../../edits/document/block.js';
import { MOST_COLUMNS } from '../limits.js';
import type { BoundData } from './bound-data.js';
import { dateOf } from './dates.js';
import { isContentsField } from './contents.js';
import { drawnIn } from './drawings.js';
import { equationsIn, withoutBreaksAtEquations } from './equations.js';
import { contentOfControl, drawnFrom, formValueOf, isUnseenField } from './fields.js';
import type { Links } from './links.js';
import { type CellPlace, type Stated, isColoured } from './looks.js';
import {
  type Anchor,
  type Block,
  type Cell,
  type Field,
  type Look,
  type Note,
  type Paragraph,
  type ParagraphPiece,
  type Revision,
  type Row,
  type Tracked,
  paragraphsIn,
} from './model.js';
import type { Relations } from './package.js';
import { checkSection } from './page-layout.js';
import type { SymbolFonts } from './symbol-fonts.js';
import type { Styles } from './styles.js';
import type { Warnings } from './warnings.js';
import { type Xml, alternativeOf, childOf, findAll, isOn, isTrue, numberOf, valueOf } from './xml.js';

/** What all stories of one file share while they are read. */
export interface ReadingContext {
  styles: Styles;
  fonts: SymbolFonts;
  bound: BoundData;
  links: Links;
  warnings: Warnings;
  /** Registers a reference to a footnote or an endnote, and returns that note. */
  noteAt(reference: Xml, tracked: Tracked): Note | undefined;
}

/** What content inherits from the XML elements around it: a tracked change, and a link. */
interface Within extends Tracked {
  link?: string;
}

/**
 * An open Word field, such as a hyperlink or a page number. A field has a hidden instruction, followed by the text
 * that it shows.
 */
interface OpenField extends Field {
  /** Whether the instruction has ended, so that the runs that follow are visible text. */
  isShown: boolean;
  hasResult?: boolean;
  link?: string;
  /** If the instruction goes on past the end of a paragraph: that paragraph, and the blocks that it is among. */
  brokenAt?: { paragraph: Paragraph; blocks: Block[] };
}

/** Adds text, or a picture, to the current paragraph with the look of the current run. */
type Add = (text: string, own?: Partial<ParagraphPiece>) => void;

const MOST_OPEN_FIELDS = 50;
const SIGNS = new Map(
  Object.entries({ tab: '\t', ptab: '\t', cr: '\n', noBreakHyphen: '\u2011', softHyphen: '\u00ad' }),
);
/** Elements that only wrap content. Their children are read as if they stood alone. */
const WRAPPERS = new Set(['smartTag', 'customXml', 'dir', 'bdo']);
/** Elements that stand for content from elsewhere: another file, ink, or a control of a form. */
const OBJECTS = new Set(['altChunk', 'subDoc', 'contentPart', 'w14:contentPart']);
/** Elements for which Word works out the text, such as today's date. */
const COMPUTED = /^(?:pgNum|(?:day|month|year)(?:Short|Long))$/;
/** The parts of a run that count even if the run is hidden. */
const CONTROLS = new Set(['fldChar', 'instrText', 'delInstrText', 'commentReference']);
/** Bullets that say something: a task's box, a tick or a cross. */
const TICK = /^[☐☑☒□◻❏❑❒⬜✅✓✔✕✖✗✘❌]\ufe0f?$/;
const PLAIN: Look = {};

/** Turns line breaks into spaces, and removes control characters and those that we use as placeholders. */
export const cleaned = (text: string) =>
  // eslint-disable-next-line no-control-regex -- these are the characters to remove.
  text.replace(/[\n\r\u2028\u2029]/g, ' ').replace(/[\0-\x08\x0b-\x1f\ufffc\ufdd0]/g, '');

export const attributionOf = (author = '', date?: string, dateUtc?: string): Revision => ({
  author: cleaned(author).slice(0, 200),
  ...(dateOf(dateUtc) ? { date: dateOf(dateUtc), clock: dateOf(date) } : { date: dateOf(date) }),
});

const revisionOf = ({ attributes }: Xml, move?: string): Revision => ({
  ...attributionOf(attributes.author, attributes.date, attributes['w14:dateUtc']),
  move,
});

/**
 * Reads one "story", which is Word's term for a flow of text such as the body, a note or a comment. It keeps state,
 * because fields, bookmarks and moves can span paragraphs.
 */
export class Story {
  readonly #fields: OpenField[] = [];
  /** The names of the bookmarks by their id, since a bookmark's end states only the id. */
  readonly #bookmarks = new Map<string | undefined, string>();
  /** The names of the open `moveFrom` and `moveTo` ranges. */
  readonly #moves = new Map<string, string | undefined>();
  /** The pieces of the current paragraph. Anchors that stand between paragraphs wait here for the next one. */
  #pieces: ParagraphPiece[] = [];
  #textBoxes: Block[] = [];
  #hasRule = false;
  /** The last paragraph, if it is the large first letter of the next one. */
  #dropCap: Paragraph | undefined;
  /** What the current cell's paragraphs inherit from the table's style. */
  #inCell: Stated | undefined;
  /** What the current paragraph's runs inherit, and what they did before a tracked change of its style. */
  #inherited: { now?: Stated; was?: { stated: Stated; by: Revision } } = {};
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
      else if (OBJECTS.has(element.name)) this.around.warnings.add('object');
      else if (element.name === 'sectPr') checkSection(element, this.around.warnings);
      else if (element.name === 'p') this.#paragraph(element, within, blocks);
      else if (element.name.startsWith('m:oMath'))
        this.#paragraph({ ...element, children: [element] }, within, blocks);
      else this.#anchor(element);
    }
    return blocks;
  }

  /** For an element that only wraps content, its children and the tracked change that applies to them. */
  #unwrapped<Outer extends Tracked>(element: Xml, within: Outer): [Xml[], Outer] | undefined {
    const { name, children } = element;
    if (WRAPPERS.has(name)) return [children, within];
    if (name === 'sdt') return [contentOfControl(element, this.around.bound, this.around.warnings), within];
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
    const { styles, warnings } = this.around;
    const properties = childOf(element, 'pPr');
    if (this.#dropCap && blocks.at(-1) === this.#dropCap)
      this.#pieces = (blocks.pop() as Paragraph).pieces.concat(this.#pieces);
    const move = this.#moves.get('moveTo') ?? this.#moves.get('moveFrom');
    const change = childOf(properties, 'pPrChange');
    const role = styles.roleOf(properties);
    const was = change && { role: styles.roleOf(childOf(change, 'pPr')), by: revisionOf(change) };
    const inheritedBy = (own: Xml | undefined, { heading, quoted, code, caption }: Paragraph['role']) =>
      styles.looks.inParagraph(own, !!(heading || quoted || code || caption), this.#inCell);
    this.#inherited = {
      now: inheritedBy(properties, role),
      was: was && { stated: inheritedBy(childOf(change, 'pPr'), was.role), by: was.by },
    };
    this.#inline(element.children, within);
    if (this.#unlinked.size) this.#relink();
    checkSection(childOf(properties, 'sectPr'), warnings);
    const frame = childOf(properties, 'framePr');
    const isDropCap = /^(?:drop|margin)$/.test(frame?.attributes.dropCap ?? '');
    if (frame && !isDropCap) warnings.add('layout');
    if (this.#isHidden(properties)) return;
    const paragraph: Paragraph = {
      pieces: withoutBreaksAtEquations(this.#pieces),
      role,
      was,
      ...this.#trackedIn(childOf(properties, 'rPr'), within),
    };
    for (const end of [paragraph.inserted, paragraph.deleted])
      if (end?.move === '') end.move = paragraph.pieces.map(moveOf).find(Boolean) ?? move ?? '';
    paragraph.role.ruled ||= this.#hasRule;
    if (role.list?.marker === 'bullet') this.#addTick(paragraph, properties);
    this.#dropCap = isDropCap ? paragraph : undefined;
    blocks.push(paragraph);
    for (const block of this.#textBoxes) blocks.push(block);
    [this.#pieces, this.#textBoxes, this.#hasRule] = [[], [], false];
    // An instruction that is never closed would hide the rest of the document. So what follows counts as shown, and
    // `#endInstruction` takes it back.
    for (const field of this.#fields)
      if (!field.isShown && !field.hasResult)
        Object.assign(field, { isShown: true, brokenAt: { paragraph, blocks } });
      else field.isShown = true;
  }

  /** Whether a paragraph is hidden together with its mark, so that it is not even an empty line or list item. */
  #isHidden(properties: Xml | undefined): boolean {
    const { styles } = this.around;
    const isEmpty = !this.#textBoxes.length && this.#pieces.every(({ text }) => !text.trim());
    return isEmpty && styles.looks.isHidden(childOf(properties, 'rPr'), this.#inherited.now);
  }

  /** Starts a list item with its bullet, if that is a box or a tick. */
  #addTick({ pieces }: Paragraph, properties: Xml | undefined): void {
    const bullet = this.around.styles.bulletOf(properties);
    const sign = bullet && this.around.fonts.bulletShown(bullet.text.trim(), bullet.fonts);
    const words = pieces.filter(({ text }) => text);
    if (!sign || !TICK.test(sign) || !words.length) return;
    const [inserted, deleted] = (['inserted', 'deleted'] as const).map((fate) =>
      words.every((piece) => piece[fate]) ? words[0]![fate] : undefined,
    );
    pieces.splice(pieces.indexOf(words[0]!), 0, { text: `${sign} `, look: PLAIN, inserted, deleted });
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
      } else if (name === 'fldSimple') this.#simpleField(element, within);
      else if (OBJECTS.has(name)) warnings.add('object');
      else if (name === 'm:oMath' || name === 'm:oMathPara') this.#equations(element, within);
      else this.#anchor(element);
    }
  }

  /** What an equation cannot hold, such as the mark of a note or the range of a comment, goes beside it. */
  #equations(element: Xml, within: Within): void {
    const from = this.#pieces.length;
    const shown = this.#shownInEquation(element, within);
    const beside = this.#pieces.splice(from);
    const opens = ({ anchor }: ParagraphPiece) => anchor?.edge === 'start';
    const equations = shown
      .flatMap((each) => equationsIn(each, trackedOf(within), revisionOf))
      .map((piece) => (within.link ? { ...piece, look: { linkHref: within.link } } : piece));
    for (const piece of [...beside.filter(opens), ...equations, ...beside.filter((each) => !opens(each))])
      this.#pieces.push(piece);
  }

  /**
   * The XML of an equation with the text that a reader sees. Its runs are read like any others, because they too may be
   * hidden, be in a symbol font, or belong to a field, as an equation's number does.
   */
  #shownInEquation(element: Xml, within: Within, isInRun = false): Xml[] {
    const { name, attributes } = element;
    if (name.endsWith('Pr')) return [element];
    if (name === 'fldSimple' && isUnseenField(attributes.instr ?? '')) return [];
    this.#anchor(element);
    const inner = this.#unwrapped(element, within);
    const [content, tracked] = inner ?? [element.children, within];
    const isRun = isInRun || name === 'r' || name === 'm:r';
    const children = content.flatMap((child) =>
      // Word puts a tracked change inside an equation's run, around the run's properties and text.
      isRun && !child.name.endsWith('Pr') && !this.#trackedBy(child)
        ? this.#textInEquation(element, child, tracked)
        : this.#shownInEquation(child, tracked, isRun),
    );
    if (inner && !this.#trackedBy(element)) return children;
    const shown = { ...element, children };
    return name === 'm:oMath' && hasText(element) && !hasText(shown) ? [] : [shown];
  }

  #textInEquation(run: Xml, part: Xml, within: Within): Xml {
    const from = this.#pieces.length;
    const isInstruction = this.#fields.at(-1)?.isShown === false;
    this.#run(run, within, [
      part.name === 'm:t' ? { ...part, name: isInstruction ? 'instrText' : 't' } : part,
    ]);
    let text = '';
    for (const piece of this.#pieces.splice(from)) {
      if (!piece.text || piece.text === OBJECT) this.#pieces.push(piece);
      else if (piece.text !== '\n') text += piece.text;
    }
    return { name: 'm:t', attributes: {}, children: [], text };
  }

  #simpleField({ attributes: { instr = '' }, children }: Xml, within: Within): void {
    if (isUnseenField(instr)) return;
    const link = this.around.links.ofField(instr) ?? within.link;
    this.#fields.push({ instruction: instr, isShown: true, hasResult: true });
    this.#inline(children, { ...within, link });
    this.#closeField(within);
    if (children.length || this.#isUnseen(undefined)) return;
    const drawn = drawnFrom(instr, this.around.fonts, this.around.warnings);
    if (drawn) this.#pieces.push({ text: cleaned(drawn.text), look: PLAIN, ...trackedOf(within) });
  }

  /** Whether a reader sees nothing of a run with these properties: it is hidden, or in a field's instruction. */
  #isUnseen(properties: Xml | undefined, hasContent = true): boolean {
    if (this.#fields.some(({ isShown }) => !isShown)) return true;
    const isHidden = this.around.styles.looks.isHidden(properties, this.#inherited.now);
    if (isHidden && hasContent) this.around.warnings.add('hidden');
    return isHidden;
  }

  #run(run: Xml, within: Within, contents = run.children): void {
    const { styles, fonts, warnings } = this.around;
    const { looks } = styles;
    const properties = childOf(run, 'rPr');
    const add: Add = (text, own) => {
      if (!text || this.#isUnseen(properties)) return;
      const link = within.link ?? this.#fields.findLast((field) => field.link)?.link;

      if (link) this.around.links.count(link);
      const [{ now, was: before }, change] = [this.#inherited, childOf(properties, 'rPrChange')];
      const look = looks.of(properties, link, now);
      const by = change ? revisionOf(change) : before?.by;
      const old = by && looks.of(change ? childOf(change, 'rPr') : properties, link, before?.stated ?? now);
      const was = old && (change || !isSameLook(old, look)) ? { look: old, by } : undefined;
      const fields = this.#fields.length ? [...this.#fields] : undefined;
      this.#pieces.push({ text, look, was, fields, ...trackedOf(within), ...own });
      if (!link && looks.isLinkStyled(properties)) this.#unlinked.add(this.#pieces.at(-1)!);
    };
    for (const element of contents) {
      const { name, attributes } = element;
      const field = this.#fields.at(-1);
      // Nothing of an unseen run is read, not even a note that it refers to, or a text box that is tied to it.
      if (
        name === 'rPr' ||
        (!CONTROLS.has(name) && this.#isUnseen(properties, name !== 'lastRenderedPageBreak'))
      )
        continue;
      if (name === 't' || name === 'delText')
        add(fonts.shown(cleaned(element.text), looks.fontsOf(properties, this.#inherited.now)));
      else if (name === 'br') add(attributes.type === 'page' || attributes.type === 'column' ? ' ' : '\n');
      else if (SIGNS.has(name)) add(SIGNS.get(name)!);
      else if (name === 'sym') add(fonts.signAt(parseInt(attributes.char ?? '', 16), attributes.font));
      else if (OBJECTS.has(name)) warnings.add('object');
      else if (COMPUTED.test(name)) warnings.add('field', name);
      else if (name === 'fldChar') this.#fieldSign(element, within, add);
      else if (name === 'instrText' || name === 'delInstrText') {
        if (field && !field.isShown) field.instruction += element.text;
      } else if (name === 'footnoteReference' || name === 'endnoteReference') {
        const note = this.around.noteAt(element, trackedOf(within));
        if (note) add(OBJECT, { note, look: PLAIN, was: undefined });
        // The rest of the run is the note's custom mark, such as an asterisk, which our number replaces.
        if (isTrue(attributes.customMarkFollows)) return;
      } else if (name === 'drawing' || name === 'pict' || name === 'object')
        this.#drawing(element, within, add);
      else if (name === 'ruby') this.#ruby(element, within);
      else if (name === 'mc:AlternateContent') this.#run(run, within, alternativeOf(element));
      else if (name === 'commentReference') this.#anchor(element);
    }
  }

  #ruby(ruby: Xml, within: Within): void {
    const from = this.#pieces.length;
    this.#inline(childOf(ruby, 'rubyBase')?.children ?? [], within);
    const texts = findAll(childOf(ruby, 'rt') ?? { ...ruby, children: [] }, ['t', 'delText']);
    const own = { reading: cleaned(texts.map(({ text }) => text).join('')).trim() };
    if (own.reading) for (const piece of this.#pieces.slice(from)) piece.ruby = own;
  }

  #fieldSign(sign: Xml, within: Tracked, add: Add): void {
    const [type, field] = [sign.attributes.fldCharType, this.#fields.at(-1)];
    const { links, fonts, warnings } = this.around;
    if (type === 'begin') {
      add(cleaned(formValueOf(sign)));
      if (this.#fields.push({ instruction: '', isShown: false }) > MOST_OPEN_FIELDS) this.#fields.shift();
      return;
    }
    if (!field) return;
    const { instruction, hasResult } = field;
    if (!hasResult) this.#endInstruction(field);
    if (type !== 'end') {
      const isShown = !isUnseenField(instruction);
      return void Object.assign(field, { isShown, hasResult: true, link: links.ofField(instruction) });
    }
    this.#closeField(within);
    if (hasResult || this.#fields.some(({ isShown }) => !isShown)) return;
    const { text = '', reading } = drawnFrom(instruction, fonts, warnings) ?? {};
    add(cleaned(text), reading ? { ruby: { reading: cleaned(reading) } } : undefined);
  }

  #closeField(within: Tracked): void {
    const field = this.#fields.pop();
    if (!field) return;
    Object.assign(field, { isClosed: true, tracked: trackedOf(within) });
    // A table of contents that Word has not filled in yet has no text by which it could be found.
    if (isContentsField(field)) this.#pieces.push({ text: '', look: PLAIN, fields: [field] });
  }

  /**
   * Takes back what was read since a field's instruction went past the end of a paragraph, such as the unused branch of
   * an `IF`. That paragraph then goes on.
   */
  #endInstruction({ brokenAt }: OpenField): void {
    const at = brokenAt?.blocks.lastIndexOf(brokenAt.paragraph) ?? -1;
    if (at < 0) return;
    const [, ...rest] = brokenAt!.blocks.splice(at);
    const taken = [...paragraphsIn(rest)].flatMap(({ pieces }) => pieces).concat(this.#pieces);
    this.#pieces = brokenAt!.paragraph.pieces.concat(taken.filter(({ anchor }) => anchor));
    this.#textBoxes = [];
  }

  #drawing(element: Xml, within: Tracked, add: Add): void {
    const { links, warnings } = this.around;
    const { pictures, textBoxes, isRule, address } = drawnIn(element, this.relations, warnings);
    this.#hasRule ||= isRule;
    const linkHref = address && pictures.length > 0 && links.to(address, undefined);
    for (const picture of pictures) {
      if (linkHref) links.count(linkHref);
      if (typeof picture === 'string') add(cleaned(picture));
      else add(OBJECT, { picture, ...(linkHref && { look: { linkHref } }) });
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
    const properties = childOf(table, 'tblPr');
    const [count, outer] = [findAll(table, ['tr']).length, this.#inCell];
    // Word ticks "Header Row" for every new table, so the tick counts only if the table's style formats that row.
    const showsHeader = count > 1 && this.around.styles.showsHeader(properties);
    let index = 0;
    const rows = this.#each('tr', table.children, within, (row, tracked) => {
      const isHeader = (showsHeader && !index) || !!isOn(childOf(childOf(row, 'trPr'), 'tblHeader'));
      return this.#row(row, tracked, { table: properties, row: [index++, count], isHeader });
    }).filter((row) => !!row);
    this.#inCell = outer;
    return { rows, rtl: !!isOn(childOf(properties, 'bidiVisual')) };
  }

  /** Reads a row, unless it is hidden. */
  #row(row: Xml, within: Tracked, place: Omit<CellPlace, 'column'>): Row | undefined {
    const { styles, warnings } = this.around;
    const properties = childOf(row, 'trPr');
    if (isOn(childOf(properties, 'hidden'))) return void warnings.add('hidden');
    const count = findAll(row, ['tc']).length;
    let index = 0;
    const tracked = this.#trackedIn(properties, within);
    const spanOf = (count: number | undefined) => Math.max(1, Math.min(MOST_COLUMNS, count ?? 1));
    const skipped = numberOf(properties, 'gridBefore');
    const cells: Cell[] = skipped ? [{ blocks: [], colspan: spanOf(skipped), isContinued: false }] : [];
    this.#each('tc', row.children, tracked, (cell, outer) => {
      const own = childOf(cell, 'tcPr');
      const continues = (merge: string) => !!childOf(own, merge) && valueOf(own, merge) !== 'restart';
      const [inCell, colspan] = [this.#trackedIn(own, outer), spanOf(numberOf(own, 'gridSpan'))];
      const left = continues('hMerge') ? cells.at(-1) : undefined;
      this.#inCell = styles.looks.inCell({ ...place, column: [index++, count] });
      if (!place.isHeader && isColoured(own)) warnings.add('formatting');
      const blocks = this.blocksIn(cell.children, inCell, left?.blocks);
      if (left) left.colspan = spanOf(left.colspan + colspan);
      else cells.push({ blocks, colspan, isContinued: continues('vMerge'), ...inCell });
    });
    // A row whose paragraphs are all hidden takes no room in Word.
    const isHidden = cells.every(({ blocks }) => !blocks.length) && findAll(row, ['p']).length > 0;
    return isHidden ? undefined : { cells, isHeader: place.isHeader, ...tracked };
  }
}

const hasText = (element: Xml) => findAll(element, ['m:t', 't']).some(({ text }) => text);

const isSameLook = (a: Look, b: Look) =>
  (Object.keys(a) as (keyof Look)[]).every((key) => !a[key] === !b[key]);
const trackedOf = ({ inserted, deleted }: Tracked): Tracked => ({ inserted, deleted });
const moveOf = ({ inserted, deleted }: Tracked) => inserted?.move ?? deleted?.move;
