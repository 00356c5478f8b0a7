// The operations on whole blocks: `set-block`, `move-blocks` and `remove-blocks`.

import { count, oneOf } from '../../protocol/checks.js';
import { invalidReply } from '../../protocol/response.js';
import { type BlockType, isList, missingType } from '../../edits/changes/block-type.js';
import type { Cut } from '../../edits/changes/cut.js';
import { looseSpanOf } from '../../edits/changes/span.js';
import type { Setting } from '../../edits/changes/set.js';
import { retypeChange } from '../../edits/diff/word-changes.js';
import { type Block, OBJECT } from '../../edits/document/block.js';
import type { Picture } from '../../edits/document/layout.js';
import type { Passage } from '../../edits/document/passage.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { dropChange, removalOf } from '../changes/block-changes.js';
import { removeEmptiedWrappers } from '../changes/emptied-wrappers.js';
import { addMove, dependencyKeysOfPicture } from '../changes/moving.js';
import type { ReplyEdits, ReplyOrigin } from '../reply-edits.js';
import { tableEditsOf } from '../changes/table-edits.js';
import type { Fields, OperationReader } from './operation.js';

const TYPES = ['paragraph', 'heading', 'bulleted', 'numbered', 'quote', 'code'] as const;

/** Translates the `as` and `level` of a `set-block` operation into the type that the block should get. */
function wantedOf(as: (typeof TYPES)[number], level: number | undefined, source: Block): BlockType {
  if (as === 'quote') return { quoted: true };
  // Asking for a paragraph to become a paragraph can only mean taking it out of its quote.
  if (as === 'paragraph' && source.kind === 'paragraph') return { quoted: false };
  if (as === 'heading') return { as, level: level ?? source.level ?? 2 };
  return { as, ...(isList(as) && { level }) };
}

/**
 * For each reply, the type that its operations have asked for so far, by block index. This detects two
 * different types for one block.
 */
const requestedTypes = new WeakMap<ReplyEdits, Map<number, string>>();

const ALIGNMENTS = ['left', 'center', 'right', 'justify'];
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u;

function addAlignment(passages: Passage[], align: string, fields: Fields, edits: ReplyEdits): void {
  const changed = passages.flatMap(({ id, source, block }) => {
    if (source.kind === 'label' || source.kind === 'code')
      throw fields.problem(`aligns "${id}", which is a caption, a label or code`);
    edits.claim(block, 'retypes');
    // Text that stands where it would anyway needs no attribute.
    const alignment = align === 'left' && !RIGHT_TO_LEFT.test(source.text) ? null : align;
    const current = edits.asked.layout.ancestries[block]![0]!.getAttribute('alignment') ?? null;
    return current === alignment ? [] : { span: looseSpanOf(source, block), alignment };
  });
  const settings = changed.map(({ alignment }, span): Setting => ({
    type: 'set',
    span,
    form: { attributes: { alignment } },
  }));
  edits.add(
    { spans: changed.map(({ span }) => span), edits: settings, marks: [], warnings: [] },
    fields.origin,
  );
}

export const setBlock: OperationReader = {
  phase: 'formatting',
  read(fields, edits) {
    const passages = [...new Set(fields.ids('segments'))]
      .map((id) => edits.passage(id))
      .sort((a, b) => a.block - b.block);
    const align = fields.optional<string>('align', oneOf(...ALIGNMENTS), `one of ${ALIGNMENTS.join(', ')}`);
    if (align) addAlignment(passages, align, fields, edits);
    if (align && fields.raw('as') == null) return;
    const as = fields.required<(typeof TYPES)[number]>('as', oneOf(...TYPES), `one of ${TYPES.join(', ')}`);
    const most = as === 'heading' ? 6 : 9;
    const level = fields.optional<number>(
      'level',
      (value) => count(value) && Number(value) >= 1 && Number(value) <= most,
      `from 1 to ${most}`,
    );
    const earlier = requestedTypes
      .set(edits, requestedTypes.get(edits) ?? new Map<number, string>())
      .get(edits)!;
    const blocks = passages.flatMap(({ id, source, block }, at) => {
      if (source.kind === 'label')
        throw fields.problem(`names "${id}", a caption or label, which can be nothing else`);
      if (as === 'code' && source.text.includes(OBJECT))
        throw fields.problem(`would put the image in "${id}" into code`);
      edits.claim(block, 'retypes');
      if (as !== 'quote' && (earlier.get(block) ?? `${as}${level}`) !== `${as}${level}`)
        throw invalidReply(`it gives "${id}" two types`);
      if (as !== 'quote') earlier.set(block, `${as}${level}`);
      const continues =
        (as === 'quote' || as === 'code') && passages[at - 1]?.block === block - 1 && source.follows;
      const wanted = { ...wantedOf(as, level, source), ...(continues && { continues }) };
      // A moved item takes on the depth and kind of the list that it lands in, so the requested type is set
      // even if the item has it now.
      const type = isList(wanted.as) && edits.has(block, 'moves') ? wanted : missingType(source, wanted);
      return type ? [{ source, block, type }] : [];
    });
    edits.add(retypeChange(blocks), fields.origin);
  },
};

export const moveBlocks: OperationReader = {
  read(fields, edits) {
    const side = fields.side();
    const named = [...new Set(fields.ids('segments'))].map((id) => edits.named(id));
    addMove(edits, named, side, edits.named(fields.id(side)), fields.origin);
  },
};

/**
 * Adds the removal of an object, or of an image and its caption. An inline image that is alone in its block takes the block
 * with it.
 */
export function removePicture(edits: ReplyEdits, picture: Picture, origin: ReplyOrigin): void {
  const { blocks } = edits;
  const { after, caption, isInline, reference } = picture;
  if (edits.has(picture, 'removes') || (isInline && edits.has(after, 'removes'))) return;
  edits.claim(picture, 'removes');
  const sharedOrigin = {
    ...origin,
    dependencyKeys: [...origin.dependencyKeys, ...dependencyKeysOfPicture(picture)],
  };
  if (!reference || (isInline && blocks[after]!.text.trim() === OBJECT))
    return edits.add(removalOf(blocks[after]!, after), sharedOrigin);
  const block = Math.max(0, after);
  const cut: Cut = { type: 'cut', span: 0, part: 'image', image: reference, images: 0 };
  edits.add(
    { spans: [looseSpanOf(blocks[block]!, block)], edits: [cut], marks: [], warnings: [] },
    sharedOrigin,
  );
  if (caption === undefined || !blocks[caption]!.text || edits.has(caption, 'removes')) return;
  edits.claim(caption, 'removes');
  edits.add(removalOf(blocks[caption]!, caption), sharedOrigin);
}

/** For each reply, what its `remove-blocks` operations name, with the origin of each. */
const removals = new WeakMap<ReplyEdits, Map<Passage | Picture, ReplyOrigin>>();

export const removeBlocks: OperationReader = {
  read(fields, edits) {
    const { cells, pictures, ancestries } = edits.asked.layout;
    const origin = {
      ...fields.origin,
      dependencyKeys: [...fields.origin.dependencyKeys, edits.newDependencyKey()],
    };
    const named = fields.ids('segments').flatMap((id) => {
      const target = edits.named(id);
      return 'content' in target ? target.content : target;
    });
    const passages = named.filter((target) => 'id' in target);
    const tables = new Set<TreeElement>();
    // Naming any cell removes its whole table.
    for (const { table, cell } of passages.flatMap(({ block }) => cells[block] ?? [])) {
      tableEditsOf(edits, table).cut('table', cell, origin);
      tables.add(table.table);
    }
    const goesWithTable = (ancestry: TreeElement[]) => ancestry.some((element) => tables.has(element));
    for (const passage of passages) {
      const { block, source, whole } = passage;
      if (edits.has(block, 'removes') || goesWithTable(ancestries[block]!)) continue;
      edits.claim(block, 'removes');
      const dependencyKeys = [
        ...origin.dependencyKeys,
        ...pictures
          .filter(({ isInline, after }) => isInline && after === block)
          .flatMap(dependencyKeysOfPicture),
      ];
      edits.add(whole ? removalOf(source, block) : dropChange(passage), { ...origin, dependencyKeys });
    }
    for (const target of named)
      if (!('id' in target) && !goesWithTable(target.ancestry)) removePicture(edits, target, origin);
    const removed = removals
      .set(edits, removals.get(edits) ?? new Map<Passage | Picture, ReplyOrigin>())
      .get(edits)!;
    for (const target of named) removed.set(target, origin);
  },
  finish: (edits) => removeEmptiedWrappers(edits, removals.get(edits)!),
};
