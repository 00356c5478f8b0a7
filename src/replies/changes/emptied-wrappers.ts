// Removes the wrappers that a reply empties, so that no empty box stays behind.

import type { Change } from '../../edits/changes/change.js';
import type { Edit } from '../../edits/changes/kinds.js';
import { looseSpanOf } from '../../edits/changes/span.js';
import { hashOfContent } from '../../edits/changes/take.js';
import { imagesIn } from '../../edits/document/images.js';
import type { Picture } from '../../edits/document/layout.js';
import { type Wrapper, ancestryOfNamed } from '../../edits/document/nameable.js';
import type { Passage } from '../../edits/document/passage.js';
import { type TreeElement, childElements } from '../../edits/document/tree.js';
import type { ReplyEdits, ReplyOrigin } from '../reply-edits.js';
import { movableOf } from './moving.js';

/** The elements into which the reply moves or inserts blocks, at any depth. */
function receiversOf({ drafts, asked: { layout } }: ReplyEdits): Set<TreeElement> {
  return new Set(
    drafts.flatMap(({ change: { spans, edits } }) =>
      edits.flatMap((edit) => {
        const isBesideBlock =
          (edit.type === 'insert' || edit.type === 'move') && !edit.image && edit.placement !== 'end';
        return isBesideBlock ? layout.ancestries[spans[edit.span]!.block]!.slice((edit.up ?? 0) + 1) : [];
      }),
    ),
  );
}

/** Whether a line has nothing but empty elements, such as the `<span id>` that is the target of links to a section. */
const isOnlyAnchors = ({ kind, ancestry }: Picture) =>
  kind === 'embed' &&
  childElements(ancestry[0]!).every(
    (child) =>
      child.name === 'htmlEmptyElement' ||
      /^(?:a|span)$/.test((child.getAttribute('source') as { name?: string } | undefined)?.name ?? ''),
  );

function removalOfWrapper(wrapper: Wrapper, { blocks, asked: { layout } }: ReplyEdits): Change {
  const { element } = wrapper;
  const inside = layout.ancestries.findIndex((ancestry) => ancestry.includes(element));
  // A wrapper without text is found from the first image or object in it.
  const { block, picture, up } =
    inside < 0
      ? movableOf(wrapper, layout)
      : { block: inside, picture: undefined, up: layout.ancestries[inside]!.indexOf(element) };
  const edit: Edit = picture
    ? { type: 'cut', span: 0, part: 'image', image: picture.reference, up, images: imagesIn(element).length }
    : { type: 'take', span: 0, up, name: element.name, hash: hashOfContent(element) };
  return { spans: [looseSpanOf(blocks[block]!, block)], edits: [edit], marks: [], warnings: [] };
}

/** `removed` has what the reply's operations remove. A wrapper goes in one suggestion with all that was in it. */
export function removeEmptiedWrappers(edits: ReplyEdits, removed: Map<Passage | Picture, ReplyOrigin>): void {
  const { layout } = edits.asked;
  const tables = new Set(
    [...removed.keys()].flatMap((each) => ('id' in each && layout.cells[each.block]?.table.table) || []),
  );
  const isGone = (each: Passage | Picture) =>
    removed.has(each) ||
    ancestryOfNamed(each, layout).some((element) => tables.has(element)) ||
    (!('id' in each) &&
      (each.kind === 'empty' ||
        isOnlyAnchors(each) ||
        (each.isInline && edits.has(each.after, 'removes')))) ||
    [...removed.keys()].some((other) => 'id' in each && !('id' in other) && other.caption === each.block);
  const [receivers, gone] = [receiversOf(edits), new Set<TreeElement>()];
  for (const wrapper of edits.names.wrappers.values()) {
    const { element, content } = wrapper;
    const origins = content.flatMap((each) => removed.get(each) ?? []);
    // The editor removes an emptied quote by itself.
    if (!origins.length || element.name === 'blockQuote' || receivers.has(element) || !content.every(isGone))
      continue;
    if (ancestryOfNamed(content[0]!, layout).some((outer) => gone.has(outer))) continue;
    gone.add(element);
    edits.add(removalOfWrapper(wrapper, edits), {
      dependencyKeys: origins.flatMap(({ dependencyKeys }) => dependencyKeys),
    });
  }
}
