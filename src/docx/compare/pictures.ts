// Makes the changes for pictures that an imported file adds, removes or gives another alt text.

import type { ImageEdit } from '../../edits/changes/image.js';
import { OBJECT } from '../../edits/document/block.js';
import type { Picture } from '../../edits/document/layout.js';
import { imageChange, insertChange } from '../../replies/changes/block-changes.js';
import { removePicture } from '../../replies/operations/blocks.js';
import { leavesTrace } from './baseline.js';
import { NO_CONTEXT } from './context.js';
import type { Findings } from './findings.js';
import { newBlocksOf } from './new-blocks.js';
import type { Letter } from './overlay.js';
import type { Owner } from './owners.js';

export function editPicture(
  picture: Picture,
  own: Pick<ImageEdit, 'alt' | 'caption'>,
  owner: Owner,
  findings: Findings,
): void {
  findings.add(imageChange(findings.asked.capture.blocks, picture, own), [owner]);
}

/** Removes a picture, unless it may be missing from the file only because the export could not load it. */
export function dropPicture(picture: Picture, owner: Owner, findings: Findings): void {
  if (owner.isTracked || leavesTrace(picture))
    findings.attempt([owner], [], (edits, origin) => removePicture(edits, picture, origin));
}

/** Finds what the file does to the inline pictures among some letters. */
export function comparePicturesIn(letters: Letter[], findings: Findings): void {
  const replacing = new Set<Letter>();
  letters.forEach((letter, at) => {
    const { char, fate, owner, picture, wasPicture, block } = letter;
    if (char !== OBJECT || replacing.has(letter)) return;
    const own = findings.baseline.pictureOf(wasPicture);
    const next = letters[at + 1];
    const isReplaced =
      fate === 'goes' && next?.fate === 'comes' && next.picture && next.picture.part === picture?.part;
    const { alt } = (isReplaced ? next.picture : picture) ?? {};
    if (isReplaced) replacing.add(next);
    if (own && (isReplaced || fate === 'stays')) {
      if (alt !== undefined && alt !== wasPicture!.alt)
        editPicture(own, { alt }, owner ?? findings.owners.of(undefined, NO_CONTEXT), findings);
    } else if (own && owner) dropPicture(own, owner, findings);
    else if (fate === 'comes' && owner && !findings.baseline.pictureOf(picture)) {
      // No kind of change can insert an inline picture, so the picture becomes a block below the paragraph.
      const blocks = newBlocksOf([{ pieces: [{ text: OBJECT, look: {}, picture }], role: {} }], findings);
      const anchor = { block, source: findings.asked.capture.blocks[block]! };
      findings.add(
        insertChange(anchor, { side: 'after', placement: anchor.source.list ? 'item' : 'beside' }, blocks),
        [owner],
      );
    }
  });
}
