// Makes the change for some words in which an imported file adds, removes or changes an equation or a footnote's mark.

import type { Change } from '../../edits/changes/change.js';
import type { Graft } from '../../edits/changes/graft.js';
import { type DraftEdit, differenceOf, wordsAround } from '../../edits/compare/draft-edits.js';
import { BLOCK_BREAK, OBJECT } from '../../edits/document/block.js';
import { noteIdOf } from '../../edits/document/notes.js';
import { PLAIN, type Style } from '../../edits/document/style.js';
import { attributesOn, childElements } from '../../edits/document/tree.js';
import { newId } from '../../protocol/ids.js';
import type { Findings } from './findings.js';
import type { LetterRange } from './letter-ranges.js';
import type { Letter } from './overlay.js';

/** Whether a letter is an object that comes and goes with the words around it, as a picture does not. */
export const isInWording = ({ equation, note, wasNote }: Letter) => !!(equation ?? note ?? wasNote);

export const changesObject = (letter: Letter) =>
  isInWording(letter) && !!letter.owner && letter.fate !== 'stays';

/** Returns `undefined` if the range goes over several blocks, or splits one into blocks of another type. */
export function changeWithObjects(
  { from, to, owners }: LetterRange,
  letters: Letter[],
  restyle: (letter: Letter, inherited: Style) => Style,
  { asked, converter, notes }: Findings,
): Change | undefined {
  const own = letters.slice(from, to);
  const { block } = own[0]!;
  const source = asked.capture.blocks[block]!;
  const isPlainSplit = ({ fate, role }: Letter) =>
    fate === 'comes' && !role?.heading && !role?.code && source.kind === (role?.list ? 'item' : 'paragraph');
  if (own.some((letter) => letter.char === BLOCK_BREAK && !isPlainSplit(letter))) return undefined;
  const grafts: Omit<Graft, 'type' | 'span'>[] = [];
  const isText = ({ char, fate }: Letter) => char !== OBJECT && fate !== 'comes';
  let inherited = (letters.slice(0, from + 1).findLast(isText) ?? own.find(isText))?.style ?? PLAIN;
  for (const letter of own) {
    const { char, offset, fate, owner, equation, note } = letter;
    if (isText(letter)) inherited = letter.style;
    if (!owner || !owners.includes(owner)) continue;
    if (grafts.at(-1)?.to !== offset || grafts.at(-1)!.split)
      grafts.push({ from: offset, to: offset, nodes: [] });
    const graft = grafts.at(-1)!;
    if (fate !== 'comes') graft.to++;
    if (fate === 'goes') continue;
    const [last, style] = [graft.nodes.at(-1), restyle(letter, inherited)];
    if (char === BLOCK_BREAK)
      graft.split = {
        between: [],
        rest: {
          attributes: source.list && !noteIdOf(asked.capture.elements[block]!) ? { listItemId: newId() } : {},
        },
      };
    else if (note) graft.nodes.push(notes.markOf(note));
    else if (equation) {
      const elements = converter.parse(`<p>${equation.mathml}</p>`).flatMap(childElements);
      graft.nodes.push(
        ...elements.map((each) => ({ name: each.name, attributes: attributesOn(each), children: [] })),
      );
    } else if (last && 'text' in last && last.style === style) last.text += char;
    else graft.nodes.push({ text: char, style });
  }
  const words = wordsAround(source, {
    block,
    from: grafts[0]!.from,
    to: grafts.at(-1)!.to,
  });
  const drafts = grafts.map(({ from, to, ...content }): DraftEdit => ({
    words: [words],
    groupKeys: [],
    drawings: [],
    edit: (resolver) => ({ type: 'graft', ...resolver.words({ block, from, to }), ...content }),
  }));
  return differenceOf(drafts, asked.capture.blocks).change;
}
