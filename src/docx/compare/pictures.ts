// Makes the changes for pictures that an imported file adds, removes, replaces or gives another alt text.

import type { ImageEdit } from '../../edits/changes/image.js';
import { OBJECT } from '../../edits/document/block.js';
import type { Picture } from '../../edits/document/layout.js';
import { IMAGE_ATTRIBUTES } from '../../protocol/images.js';
import { imageChange, insertChange } from '../../replies/changes/block-changes.js';
import { removePicture } from '../../replies/operations/blocks.js';
import type * as word from '../read/model.js';
import { leavesTrace } from './baseline.js';
import { NO_CONTEXT } from './context.js';
import { isInWording } from './inline-objects.js';
import type { Findings } from './findings.js';
import { newBlocksOf } from './new-blocks.js';
import type { Letter } from './overlay.js';
import type { Owner } from './owners.js';

export function editPicture(
  picture: Picture,
  own: Pick<ImageEdit, 'alt' | 'caption' | 'file'>,
  owner: Owner,
  findings: Findings,
): void {
  findings.add(imageChange(findings.asked.capture.blocks, picture, own), [owner]);
}

/**
 * Gives a picture the alt text and the content that the file has for it. `old` and `next` are the file's picture before
 * and after its tracked changes.
 */
export function updatePicture(
  picture: Picture,
  { base, old, next }: { base: word.Picture; old?: word.Picture; next: word.Picture },
  ownerOf: () => Owner,
  findings: Findings,
): void {
  const { converter } = findings;
  const source = String(picture.ancestry[0]!.getAttribute('src'));
  const isReplaced = !!old && old.part !== next.part;
  const isSwapped = next !== base && (converter.differs?.(source, base, next) ?? isReplaced);
  const { stored, width, height, alt } = next;
  if (isSwapped && !stored) converter.lacks?.(next.part);
  const [fileUid, fileTable] = [stored?.[IMAGE_ATTRIBUTES.fileUid], stored?.[IMAGE_ATTRIBUTES.fileTable]];
  const own = {
    ...(alt !== base.alt && { alt }),
    ...(isSwapped &&
      stored && {
        file: {
          src: stored.src!,
          ...(width && height && { ratio: width / height }),
          ...(fileUid && { fileUid, fileTable }),
        },
      }),
  };
  if (Object.keys(own).length) editPicture(picture, own, ownerOf(), findings);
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
    if (char !== OBJECT || isInWording(letter) || replacing.has(letter)) return;
    const own = findings.baseline.pictureOf(wasPicture);
    const next = letters[at + 1];
    const isReplaced = own && fate === 'goes' && next?.fate === 'comes' && !!next.picture;
    if (isReplaced) replacing.add(next);
    if (own && (isReplaced || fate === 'stays')) {
      const shown = isReplaced ? next.picture : picture;
      const ownerOf = () => owner ?? findings.owners.of(undefined, NO_CONTEXT);
      if (shown) updatePicture(own, { base: wasPicture!, old: picture, next: shown }, ownerOf, findings);
    } else if (own && owner) dropPicture(own, owner, findings);
    else if (fate === 'comes' && owner && !findings.baseline.pictureOf(picture)) {
      // No kind of change can insert an inline picture, so the picture becomes a block below the paragraph.
      const blocks = newBlocksOf(
        [{ pieces: [{ text: OBJECT, look: {}, picture }], role: {} }],
        findings,
        block,
      );
      const anchor = { block, source: findings.asked.capture.blocks[block]! };
      findings.add(
        insertChange(anchor, { side: 'after', placement: anchor.source.list ? 'item' : 'beside' }, blocks),
        [owner],
      );
    }
  });
}
