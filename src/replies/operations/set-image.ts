// The `set-image` operation, which changes an image's alternative text or caption.

import { invalidReply } from '../../protocol/response.js';
import { changesFor } from '../../edits/diff/word-changes.js';
import { wholePassageOf } from '../../edits/document/passage.js';
import { dropChange, imageChange } from '../changes/block-changes.js';
import { linesOfBlocks, newTextOf } from '../text/lines.js';
import { dependencyKeysOfPicture } from '../changes/moving.js';
import { inlineRunsOf } from '../text/new-blocks.js';
import type { OperationReader } from './operation.js';

export const setImage: OperationReader = {
  read(fields, edits) {
    const id = fields.id('image');
    const picture = edits.names.pictures.get(id);
    if (picture?.kind !== 'image') throw invalidReply(`it names an image "${id}" that was not sent`);
    const [alt, caption] = [fields.text('alt')?.replace(/\s+/g, ' ').trim(), fields.text('caption')?.trim()];
    if (alt === undefined && caption === undefined) throw fields.problem('needs "alt" or "caption"');
    if (caption && picture.isInline)
      throw fields.problem(`gives a caption to "${id}", which stands within a line and can have none`);
    if (edits.has(picture, 'changes')) throw invalidReply(`it changes the image "${id}" twice`);
    edits.claim(picture, 'changes');

    const origin = {
      ...fields.origin,
      dependencyKeys: [...fields.origin.dependencyKeys, edits.newDependencyKey()],
    };
    // An existing caption is reworded like any other passage. A new caption is part of the change to the
    // image.
    const passage = wholePassageOf(edits.blocks, picture.caption);
    const runs = caption ? inlineRunsOf(caption, edits.rich) : [];
    if (passage && caption !== undefined) {
      edits.claim(passage.block, 'changes');
      const changes = runs.length
        ? changesFor([passage], newTextOf(linesOfBlocks([{ runs }]), passage))
        : [dropChange(passage)];
      for (const change of changes) edits.add(change, origin);
    }
    const texts = {
      ...(alt !== undefined && alt !== picture.alt && { alt }),
      ...(!passage && runs.length > 0 && { caption: runs }),
    };
    if (!Object.keys(texts).length) return;
    edits.add(imageChange(edits.blocks, picture, texts), origin);
    // This change must be decided together with any that moves or removes an image with the same URL. It stays separate
    // from changes to the alternative texts and captions of those images, which is why it uses `dependsOn`.
    edits.drafts.at(-1)!.dependsOn = dependencyKeysOfPicture(picture);
  },
};
