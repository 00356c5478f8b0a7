import { invalidReply } from '../../protocol/response.js';
import { changesFor } from '../../edits/diff/word-changes.js';
import { wholePassageOf } from '../../edits/document/passage.js';
import { dropChange, imageChange } from '../block-changes.js';
import { linesOfBlocks, newTextOf } from '../lines.js';
import { tiesOfPicture } from '../moving.js';
import { inlineRunsOf } from '../new-blocks.js';
import type { OperationReader } from './operation.js';

export const setImage: OperationReader = {
  read(fields, edits) {
    const id = fields.id('image');
    const picture = edits.names.pictures.get(id);
    if (!picture) throw invalidReply(`it names an image "${id}" that was not sent`);
    const [alt, caption] = [fields.text('alt')?.replace(/\s+/g, ' ').trim(), fields.text('caption')?.trim()];
    if (alt === undefined && caption === undefined) throw fields.problem('needs "alt" or "caption"');
    if (caption && picture.isInline)
      throw fields.problem(`gives a caption to "${id}", which stands within a line and can have none`);
    if (edits.has(picture, 'changes')) throw invalidReply(`it changes the image "${id}" twice`);
    edits.claim(picture, 'changes');

    const origin = { ...fields.origin, ties: [...fields.origin.ties, edits.newTie()] };
    const passage = wholePassageOf(edits.blocks, picture.caption);
    const runs = caption ? inlineRunsOf(caption, edits.rich) : [];
    if (passage && caption !== undefined) {
      edits.claim(passage.block, 'changes');
      const changes = runs.length
        ? changesFor([passage], newTextOf(linesOfBlocks([{ runs }]), passage))
        : [dropChange(passage)];
      for (const change of changes) edits.add(change, origin);
    }
    const own = {
      ...(alt !== undefined && alt !== picture.alt && { alt }),
      ...(!passage && runs.length > 0 && { caption: runs }),
    };
    if (!Object.keys(own).length) return;
    edits.add(imageChange(edits.blocks, picture, own), origin);
    // It waits for whatever takes away one of the image's twins, but not for another text.
    edits.pieces.at(-1)!.follows = tiesOfPicture(picture);
  },
};
