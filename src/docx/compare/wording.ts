// Makes the changes for paragraphs whose words, formatting or type differ in an imported file.

import { type BlockType, isList, missingType } from '../../edits/changes/block-type.js';
import type { NewText } from '../../edits/diff/texts.js';
import { canJoin } from '../../edits/diff/replacements.js';
import { changesFor, oneChangeFor, retypeChange } from '../../edits/diff/word-changes.js';
import { BLOCK_BREAK, type BlockRange, OBJECT, textOf } from '../../edits/document/block.js';
import { type Passage, passagesOf } from '../../edits/document/passage.js';
import { PLAIN, type Style, attributesOf, withAttributes } from '../../edits/document/style.js';
import { REFERENCE } from '../../html/numbering-attributes.js';
import { dropChange } from '../../replies/changes/block-changes.js';
import {
  type Block,
  type Look,
  type Paragraph,
  type ParagraphPiece,
  type ParagraphRole,
  isTable,
} from '../read/model.js';
import { NO_CONTEXT, contextOf } from './context.js';
import type { Findings } from './findings.js';
import { changeWithObjects, changesObject, isInWording } from './inline-objects.js';
import { existsIn, keyOfEquation, kindOf, piecesIn } from './lines.js';
import { type Letter, addressOf, differences, overlay } from './overlay.js';
import { type Owner, tagIn } from './owners.js';
import { comparePicturesIn } from './pictures.js';
import { compareTask } from './tasks.js';
import { type LetterRange, shows, letterRangesOf } from './letter-ranges.js';

export function typeOfRole({ heading, list, code, quoted = false }: ParagraphRole): BlockType {
  const as = code
    ? 'code'
    : heading
      ? 'heading'
      : !list
        ? 'paragraph'
        : list.marker === 'bullet'
          ? 'bulleted'
          : 'numbered';
  return { as, level: heading ?? (list && list.level + 1), quoted };
}

/** The properties of a block type that must be set to turn one role into another, or `undefined` if none differs. */
function typeBetween(old: ParagraphRole, next: ParagraphRole): BlockType | undefined {
  const [a, b] = [typeOfRole(old), typeOfRole(next)];

  const type = {
    ...((a.as !== b.as || a.level !== b.level) && { as: b.as, ...(b.level && { level: b.level }) }),
    ...(a.quoted !== b.quoted && { quoted: b.quoted }),
  };
  return Object.keys(type).length ? type : undefined;
}

/** For each link address among the letters, the document's style at the start of its first link. */
function linksIn(letters: Letter[]): Map<string, Style> {
  const links = new Map<string, Style>();
  letters.forEach(({ was, style }, at) => {
    if (!was?.linkHref || was.linkHref === letters[at - 1]?.was?.linkHref) return;
    const address = addressOf(was.linkHref);
    if (!links.has(address)) links.set(address, style);
  });
  return links;
}

/**
 * Applies to a document style only the differences between the looks `was` and `look`. So attributes that Word does
 * not carry, such as classes and colours, are kept.
 */
function restyled(style: Style, was: Look, look: Look, links: Map<string, Style>): Style {
  const names = differences(was, look);
  if (!names.length) return style;
  const attributes = Object.fromEntries(names.map((name) => [name, look[name] || null]));
  if (!names.includes('linkHref')) return withAttributes(style, attributes);
  // If the block already has a link to this address, the new link reuses its spelling and its other attributes.
  const known = look.linkHref && links.get(addressOf(look.linkHref));
  const { linkHref = look.linkHref ?? null, htmlA } = attributesOf(known || PLAIN);
  return withAttributes(style, {
    ...attributes,
    linkHref,
    ...((known || !linkHref) && { htmlA: htmlA ?? null }),
    ...(look.reference && { htmlA: { attributes: { [REFERENCE]: look.reference } } }),
  });
}

const isUnstyled = ({ char }: Letter, { code }: ParagraphRole) =>
  code || char === OBJECT || char === BLOCK_BREAK;

/** Returns a function that gives the style which a letter has after the changes of `owners`. */
function restylerFor(letters: Letter[], owners: Owner[], role: ParagraphRole) {
  const looks = new Map(
    letters.flatMap(({ style, was, char }) =>
      was && char !== OBJECT && char !== BLOCK_BREAK ? [[style, was] as const] : [],
    ),
  );
  const links = linksIn(letters);
  return (letter: Letter, inherited: Style): Style => {
    const { fate, owner, style, was, look } = letter;
    if (isUnstyled(letter, role)) return fate === 'comes' ? inherited : style;
    if (fate === 'comes')
      return restyled(inherited, looks.get(inherited) ?? attributesOf(inherited), look!, links);
    return fate === 'stays' && owner && owners.includes(owner) ? restyled(style, was!, look!, links) : style;
  };
}

/** The text and formatting that a range of letters has after its owners' changes. */
function newTextOf(
  { from, to, owners }: LetterRange,
  letters: Letter[],
  passages: Passage[],
  role: ParagraphRole,
): NewText & { isStyled: boolean } {
  // A change of text cannot add or remove objects such as pictures, so within one block they stay. `pictures.ts`
  // deals with them.
  const hasObjects = passages.length === 1;
  const all = letters
    .slice(from, to)
    .filter((letter) =>
      letter.char === OBJECT ? hasObjects && letter.fate !== 'comes' : shows(letter, 'new', owners),
    );
  const isInk = ({ char }: Letter) => /\S/.test(char);
  const kept = all.slice(Math.max(0, all.findIndex(isInk)), all.findLastIndex(isInk) + 1);
  const restyle = restylerFor(letters, owners, role);
  const objects = kept.flatMap(({ char, offset }) => (char === OBJECT ? offset : []));
  const types = kept.flatMap(({ char, role: next }) =>
    char === BLOCK_BREAK ? [next && typeBetween(role, next)] : [],
  );
  const newText = {
    text: kept.map(({ char }) => char).join(''),
    isStyled: false,
    ...(objects.length > 0 && { objects }),
    ...(types.some(Boolean) && { types: [undefined, ...types] }),
    restyle(index: number, inherited: Style): Style {
      const letter = kept[index]!;
      const result = restyle(letter, inherited);
      newText.isStyled ||= result !== inherited && !isUnstyled(letter, role);
      return result;
    },
  };
  return newText;
}

function rangesOf(letters: Letter[]): BlockRange[] {
  const ranges: BlockRange[] = [];
  for (const { block, offset, fate, char } of letters) {
    if (fate === 'comes' || char === BLOCK_BREAK) continue;
    if (ranges.at(-1)?.block === block) ranges.at(-1)!.to = offset + 1;
    else ranges.push({ block, from: offset, to: offset + 1 });
  }
  return ranges;
}

function placeComments(letters: Letter[], findings: Findings): void {
  const missed = new Map<string, Letter>();
  const placed = new Set<string>();
  for (const letter of letters)
    for (const id of letter.context.comments) {
      if (letter.fate === 'comes' || letter.char === BLOCK_BREAK) missed.set(id, letter);
      else {
        findings.placeComment(id, { block: letter.block, from: letter.offset, to: letter.offset + 1 });
        placed.add(id);
      }
    }
  // A comment that covers only inserted words is attached to the document's word before them.
  for (const [id, { block, offset, char }] of missed) {
    if (placed.has(id) || char === BLOCK_BREAK) continue;
    const words = [...findings.asked.capture.blocks[block]!.text.matchAll(/\S+/g)];
    const word = words.findLast(({ index }) => index < offset) ?? words[0];
    if (word) findings.placeComment(id, { block, from: word.index, to: word.index + word[0].length });
  }
}

/**
 * The Word file may have comments in paragraphs that the colleague deleted. This attaches them to the same words in
 * the open document, where those paragraphs still stand.
 */
export function placeCommentsOfRemoved(base: Block[], written: Block[], findings: Findings): void {
  const isText = (block: Block) => !isTable(block) && kindOf(block) === 'text';
  const hasComments = piecesIn(written).some((piece) => contextOf(piece).comments.length);
  if (!hasComments || !base.length) return;
  if (
    base.every((block) => isText(block) && findings.baseline.blockOf(block as Paragraph) !== undefined) &&
    !written.some(isTable)
  )
    return placeComments(overlay(base as Paragraph[], written as Paragraph[], findings), findings);
  const handle = findings.baseline.handleOf(base[0]!);
  if (handle) findings.placeComments(written, 'id' in handle ? handle.block : Math.max(0, handle.after));
}

function compareWords(
  base: Paragraph[],
  paragraphs: Paragraph[],
  role: ParagraphRole,
  findings: Findings,
): void {
  const { blocks } = findings.asked.capture;
  const letters = overlay(base, paragraphs, findings);
  placeComments(letters, findings);
  comparePicturesIn(letters, findings);
  for (const { fate, wasNote, note } of letters) if (fate === 'stays') findings.notes.pair(wasNote, note);
  const texts = letters.map((letter): Letter => {
    const { char, fate, block } = letter;
    if ((char === OBJECT && !isInWording(letter)) || (role.code && fate === 'stays'))
      return { ...letter, owner: undefined };
    if (char !== BLOCK_BREAK || fate !== 'goes' || role.code) return letter;
    const [first, second] = [block, block + 1].map(findings.baseline.passageOf, findings.baseline);
    if (first && second && canJoin(first, second)) return letter;
    // The engine cannot join these two blocks, as with a heading and a paragraph.
    findings.leaveOut(paragraphs);
    return { ...letter, fate: 'stays', owner: undefined };
  });
  const owners = [...new Set(texts.flatMap(({ owner }) => owner ?? []))];
  // If nothing is tracked or tagged, the engine's own diff decides how the differences are grouped into suggestions.
  const isFree =
    owners.length > 0 &&
    owners.every(({ isTracked, tag }) => !isTracked && tag === undefined) &&
    !texts.some(changesObject);
  for (const range of isFree ? [{ from: 0, to: texts.length, owners }] : letterRangesOf(texts)) {
    if (
      texts
        .slice(range.from, range.to)
        .some((each) => changesObject(each) && range.owners.includes(each.owner!))
    ) {
      const change = changeWithObjects(range, texts, restylerFor(texts, range.owners, role), findings);
      if (change) {
        findings.add(change, range.owners);
        continue;
      }
      findings.leaveOut(paragraphs);
    }
    const passages = passagesOf(blocks, rangesOf(texts.slice(range.from, range.to)));
    if (!passages.length) {
      findings.leaveOut(paragraphs);
      continue;
    }
    const newText = newTextOf(range, texts, passages, role);
    if (!newText.text.replaceAll(OBJECT, '').trim())
      for (const passage of passages) findings.add(dropChange(passage), range.owners);
    else if (isFree)
      for (const change of changesFor(passages, newText))
        findings.add(change, [findings.owners.of(undefined, NO_CONTEXT)]);
    else {
      const change = oneChangeFor(passages, newText, passages);
      findings.add(newText.isStyled ? { ...change, styled: true } : change, range.owners);
    }
  }
}

/**
 * Adds a change if the file gives a paragraph another type. `movers` are the owners of a move that this change
 * belongs to.
 */
function compareTypes(
  base: Paragraph[],
  first: Paragraph,
  findings: Findings,
  movers: Owner[] | undefined,
): void {
  const { baseline, asked, owners } = findings;
  const context = contextOf(first.pieces.find(({ text }) => text)!);
  // LibreOffice gives the paragraph after a deleted one the deleted paragraph's style. That is not a change of type.
  const { joined } = contextOf(first);
  const isHanded = joined && !typeBetween(joined.role, first.role);
  const tagged = isHanded && first.was ? tagIn(context, 'paragraph')?.type : undefined;
  const wanted = isHanded && !first.was ? undefined : (tagged ?? typeBetween(base[0]!.role, first.role));
  if (first.was && !wanted && first.was.role.align !== first.role.align) findings.leaveOut([first]);
  if (!wanted) return;
  const blocks = (wanted.as === 'code' ? base : base.slice(0, 1)).flatMap((paragraph, at) => {
    const block = baseline.blockOf(paragraph)!;
    const source = asked.capture.blocks[block]!;
    // In Word, a list of clauses under a numbered heading begins on a deeper level than it does here.
    const offset = paragraph.role.list && isList(wanted.as) ? paragraph.role.list.level - source.depth : 0;
    const level = wanted.level && Math.max(1, wanted.level - offset);
    const type =
      source.kind !== 'label' &&
      missingType(source, { ...wanted, level, ...(at > 0 && { continues: true }) });
    return type ? [{ source, block, type }] : [];
  });

  const own = () => [owners.of(first.was?.by, NO_CONTEXT, tagIn(context, 'paragraph'))];
  if (blocks.length)
    findings.add(retypeChange(blocks), tagIn(context, 'paragraph') ? own() : (movers ?? own()));
}

/**
 * A quick check that a paragraph has the same text, pictures and formatting as in the baseline, and no tracked
 * changes or comments.
 */
function isUntouched(base: Paragraph, { pieces }: Paragraph): boolean {
  const [own, others] = [pieces.filter(({ text }) => text), base.pieces.filter(({ text }) => text)];
  if (own.some((piece) => piece.inserted ?? piece.deleted ?? contextOf(piece).comments.length)) return false;
  const altsOf = (some: ParagraphPiece[]) =>
    some
      .flatMap(({ picture, equation }) => (equation ? keyOfEquation(equation) : (picture?.alt ?? [])))
      .join('\n');
  if (textOf(own) !== textOf(others) || altsOf(own) !== altsOf(others)) return false;
  let [at, end, otherEnd] = [0, 0, 0];
  return own.every(({ text, look }) => {
    if (at && otherEnd > end && differences(others[at - 1]!.look, look).length) return false;
    for (end += text.length; otherEnd < end; otherEnd += others[at++]!.text.length)
      if (differences(others[at]!.look, look).length) return false;
    return true;
  });
}

/** Finds what the file does to the words, the formatting and the type of some neighbouring blocks. */
export function compareParagraphs(
  base: Paragraph[],
  paragraphs: Paragraph[],
  findings: Findings,
  movers?: Owner[],
): void {
  const [before, after] = [base, paragraphs].map((some) => piecesIn(some).flatMap(({ note }) => note ?? []));
  const { notes } = findings;
  const isSame =
    base.length === 1 &&
    paragraphs.length === 1 &&
    isUntouched(base[0]!, paragraphs[0]!) &&
    before!.every((note, at) => after![at] && notes.keyOf(note) === notes.keyOf(after![at]));
  if (isSame) before!.forEach((note, at) => notes.pair(note, after![at]));
  if (base.some((paragraph) => findings.baseline.blockOf(paragraph) === undefined)) {
    if (!isSame) findings.leaveOut(paragraphs);
    return;
  }
  const first = paragraphs.find((paragraph) => existsIn('new', paragraph))!;
  compareTypes(base, first, findings, movers);
  // A picture may have been swapped, which `isUntouched` cannot see.
  if (isSame && !first.pieces.some(({ picture }) => picture)) return;
  // Only the first paragraph of a task has the box.
  const hasBox = /^[☐☑]/.test(textOf(base[0]!.pieces));
  const words = hasBox ? compareTask(findings.baseline.blockOf(base[0]!)!, first, findings) : first;
  compareWords(base, paragraphs.with(paragraphs.indexOf(first), words), first.role, findings);
}
