import { count, oneOf } from '../../protocol/checks.js';
import { invalidReply } from '../../protocol/response.js';
import { type BlockType, isList, missingType } from '../../edits/changes/block-type.js';
import type { Cut } from '../../edits/changes/cut.js';
import { looseSpanOf } from '../../edits/changes/span.js';
import { retypeChange } from '../../edits/diff/word-changes.js';
import { type Block, OBJECT } from '../../edits/document/block.js';
import type { Picture } from '../../edits/document/layout.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { dropChange, removalOf } from '../block-changes.js';
import { addMove, tiesOfPicture } from '../moving.js';
import type { ReplyEdits, ReplyOrigin } from '../reply-edits.js';
import { tableEditsOf } from '../table-edits.js';
import type { OperationReader } from './operation.js';

const TYPES = ['paragraph', 'heading', 'bulleted', 'numbered', 'quote', 'code'] as const;

function wantedOf(as: (typeof TYPES)[number], level: number | undefined, source: Block): BlockType {
  if (as === 'quote') return { quoted: true };
  // A plain paragraph has nothing to lose but its quote.
  if (as === 'paragraph' && source.kind === 'paragraph') return { quoted: false };
  if (as === 'heading') return { as, level: level ?? source.level ?? 2 };
  return { as, ...(isList(as) && { level }) };
}

/** What the reply has made of each block so far. */
const wishes = new WeakMap<ReplyEdits, Map<number, string>>();

export const setBlock: OperationReader = {
  turn: 'formatting',
  read(fields, edits) {
    const as = fields.required<(typeof TYPES)[number]>('as', oneOf(...TYPES), `one of ${TYPES.join(', ')}`);
    const most = as === 'heading' ? 6 : 9;
    const level = fields.optional<number>(
      'level',
      (value) => count(value) && Number(value) >= 1 && Number(value) <= most,
      `from 1 to ${most}`,
    );
    const passages = [...new Set(fields.ids('segments'))]
      .map((id) => edits.passage(id))
      .sort((a, b) => a.block - b.block);
    const earlier = wishes.set(edits, wishes.get(edits) ?? new Map<number, string>()).get(edits)!;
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
      // An item that moves takes the depth and the kind of the list that it comes to.
      const type = isList(wanted.as) && edits.has(block, 'moves') ? wanted : missingType(source, wanted);
      return type ? [{ source, block, type }] : [];
    });
    edits.add(retypeChange(blocks), fields.origin);
  },
};

export const moveBlocks: OperationReader = {
  read(fields, edits) {
    const side = fields.side();
    const named = [...new Set(fields.ids('segments'))].map((id) => fields.passageOrPicture(id));
    addMove(edits, named, side, fields.passageOrPicture(fields.id(side)), fields.origin);
  },
};

export function removePicture(edits: ReplyEdits, picture: Picture, origin: ReplyOrigin): void {
  const { blocks } = edits;
  const { after, caption, isInline, reference } = picture;
  if (edits.has(picture, 'removes') || (isInline && edits.has(after, 'removes'))) return;
  edits.claim(picture, 'removes');
  const tied = { ...origin, ties: [...origin.ties, ...tiesOfPicture(picture)] };
  if (isInline && blocks[after]!.text.trim() === OBJECT)
    return edits.add(removalOf(blocks[after]!, after), tied);
  const block = Math.max(0, after);
  const cut: Cut = { type: 'cut', span: 0, part: 'image', image: reference, images: 0 };
  edits.add({ spans: [looseSpanOf(blocks[block]!, block)], edits: [cut], marks: [], warnings: [] }, tied);
  if (caption === undefined || !blocks[caption]!.text || edits.has(caption, 'removes')) return;
  edits.claim(caption, 'removes');
  edits.add(removalOf(blocks[caption]!, caption), tied);
}

export const removeBlocks: OperationReader = {
  read(fields, edits) {
    const { cells, pictures, ancestries } = edits.asked.layout;
    const origin = { ...fields.origin, ties: [...fields.origin.ties, edits.newTie()] };
    const named = fields.ids('segments').map((id) => fields.passageOrPicture(id));
    const passages = named.filter((thing) => 'id' in thing);
    const tables = new Set<TreeElement>();
    for (const { table, cell } of passages.flatMap(({ block }) => cells[block] ?? [])) {
      tableEditsOf(edits, table).cut('table', cell, origin);
      tables.add(table.table);
    }
    const goesWithTable = (ancestry: TreeElement[]) => ancestry.some((element) => tables.has(element));
    for (const passage of passages) {
      const { block, source, whole } = passage;
      if (edits.has(block, 'removes') || goesWithTable(ancestries[block]!)) continue;
      edits.claim(block, 'removes');
      const ties = [
        ...origin.ties,
        ...pictures.filter(({ isInline, after }) => isInline && after === block).flatMap(tiesOfPicture),
      ];
      edits.add(whole ? removalOf(source, block) : dropChange(passage), { ...origin, ties });
    }
    for (const thing of named)
      if (!('id' in thing) && !goesWithTable(thing.ancestry)) removePicture(edits, thing, origin);
  },
};
