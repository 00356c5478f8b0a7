import { type BlockType, isList, missingType, typeOfBlock } from '../edits/changes/block-type.js';
import type { Passage } from '../edits/document/passage.js';

/** Whose type a reply can change. One that was written without seeing the types can only shape plain paragraphs. */
export type Retypes = 'paragraphs' | 'any';

/** How the blocks that a reply makes of a passage differ in type from the passage, given what it states of each. */
export function typesFor(
  { source, whole }: Passage,
  stated: (BlockType | undefined)[],
  retypes: Retypes,
): (BlockType | undefined)[] {
  if (
    source.kind === 'label' ||
    source.kind === 'code' ||
    (retypes === 'paragraphs' && source.kind !== 'paragraph')
  )
    return [];
  // In an item, a list is the item's own if it starts the text, and otherwise a sub-list.
  const base = source.list ? source.depth + Number(!isList(stated[0]?.as)) : 0;
  const [own, ...others] = stated.map((type) =>
    type && isList(type.as) ? { ...type, level: base + (type.level ?? 1) } : type,
  );
  const first = own && whole ? missingType(source, own) : undefined;
  const leading = { ...typeOfBlock(source), ...first };
  // The further blocks start as copies of the first.
  const isPlain =
    leading.as === 'paragraph' || (!first?.as && (retypes === 'paragraphs' || leading.as !== 'heading'));
  return [
    first,
    ...others.map((type, at) => {
      const quoted = !!type?.quoted || source.frame === 'quote';
      const isLikeFirst = type?.as === leading.as && type.level === leading.level && !first?.as;
      const differences: BlockType = {
        ...(type?.as && !isLikeFirst
          ? { as: type.as, level: type.level }
          : !type?.as && !isPlain && { as: 'paragraph' }),
        ...(quoted !== leading.quoted && {
          quoted,
          ...(quoted && stated[at]?.quoted && { continues: true }),
        }),
      };
      return Object.keys(differences).length ? differences : undefined;
    }),
  ];
}
