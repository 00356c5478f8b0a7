// Reads Word's equations. Word tracks changes within one, and we treat it as a whole: an equation that was changed is
// the old one, deleted, and the new one, inserted.

import { latexOfOmml } from '../../equations/from-omml.js';
import { OBJECT } from '../../edits/document/block.js';
import { type Work, inSlices } from '../../edits/work.js';
import { RteError, messageOf } from '../../protocol/errors.js';
import { type Block, type ParagraphPiece, type Revision, type Tracked, paragraphsIn } from './model.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, findAll } from './xml.js';

const [INSERTIONS, DELETIONS] = [
  ['ins', 'moveTo'],
  ['del', 'moveFrom'],
];
const TRACKING = [...INSERTIONS, ...DELETIONS];

/** The content of an element without what is marked as one of `absent`, and without the marks. */
function without(absent: string[], element: Xml): Xml[] {
  const { name } = element;
  if (absent.includes(name)) return [];
  if (name.endsWith('Pr')) return [element];
  const children = element.children.flatMap((child) => without(absent, child));
  if (TRACKING.includes(name)) return children;
  // A fraction or the like has its mark in its properties. What is left of its parts takes its place.
  const control = childOf(childOf(element, `${name}Pr`), 'm:ctrlPr');
  return control && findAll(control, absent).length
    ? children.flatMap((part) => (part.name.endsWith('Pr') ? [] : part.children))
    : [{ ...element, children }];
}

/** The pieces for an `m:oMath`, or for each equation of an `m:oMathPara`. */
export function equationsIn(
  element: Xml,
  within: Tracked,
  revisionOf: (mark: Xml) => Revision,
  display = element.name === 'm:oMathPara',
): ParagraphPiece[] {
  if (element.name !== 'm:oMath') {
    const key = INSERTIONS.includes(element.name)
      ? 'inserted'
      : DELETIONS.includes(element.name) && 'deleted';
    const inner = key ? { ...within, [key]: revisionOf(element) } : within;
    return element.children.flatMap((child) => equationsIn(child, inner, revisionOf, display));
  }
  const latexWithout = (absent: string[]) => latexOfOmml(without(absent, element)[0] ?? element, display);
  const pieceOf = (latex: string, tracked: Tracked) =>
    latex ? [{ text: OBJECT, look: {}, equation: { latex, display }, ...tracked }] : [];
  const [[inserted], [deleted]] = [findAll(element, INSERTIONS), findAll(element, DELETIONS)];
  const next = latexWithout(DELETIONS);
  const old = (inserted ?? deleted) ? latexWithout(INSERTIONS) : next;
  if (old === next) return pieceOf(next, within);
  // The two are one change, so they have one author.
  const by = revisionOf((inserted ?? deleted)!);
  return [
    ...pieceOf(old, { ...within, deleted: within.deleted ?? by }),
    ...pieceOf(next, { ...within, inserted: within.inserted ?? by }),
  ];
}

/** Word needs a line break on each side of a displayed equation within a paragraph. HTML starts those lines itself. */
export function withoutBreaksAtEquations(pieces: ParagraphPiece[]): ParagraphPiece[] {
  if (!pieces.some(({ equation }) => equation?.display)) return pieces;
  const shown = pieces.filter(({ text }) => text);
  const breaks = new Set(
    shown.filter(
      ({ text }, at) =>
        text === '\n' && (shown[at - 1]?.equation?.display || shown[at + 1]?.equation?.display),
    ),
  );
  return pieces.filter((piece) => !breaks.has(piece));
}

/** Gives each equation its `mathml`. The code for that loads only if there is one, and `withNormalEquations` is then
 * returned with it.
 */
export async function typesetEquations(
  blocks: Block[],
  warnings: Warnings,
): Promise<((text: string) => string) | undefined> {
  const equations = [...paragraphsIn(blocks)].flatMap(({ pieces }) =>
    pieces.flatMap(({ equation }) => equation ?? []),
  );
  if (!equations.length) return undefined;
  const [{ typeset }, { withNormalEquations }] = await Promise.all([
    import('../../equations/typeset.js'),
    import('../../equations/normal-form.js'),
  ]).catch((cause: unknown) => {
    throw new RteError('load-failed', `The code for equations did not load (${messageOf(cause)}).`, {
      cause,
    });
  });
  function* typesetAll(): Work<void> {
    for (const equation of equations) {
      const { mathml, problem } = typeset(equation);
      equation.mathml = mathml;
      if (problem) warnings.add('equation');
      yield;
    }
  }
  await inSlices(typesetAll());
  return withNormalEquations;
}
