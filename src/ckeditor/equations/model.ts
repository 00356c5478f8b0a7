// Reads and writes the equations of the model. In HTML each is a `<math>`, and in Markdown a box with its source.

import type { Editor, GHSViewAttributes, ModelElement, ModelItem, ModelNode, ModelWriter } from 'ckeditor5';
import { EQUATION, isEquation } from '../../edits/document/equations.js';
import type { Equation } from '../../equations/equation.js';
import { latexOfMathml } from '../../equations/normal-form.js';
import { type Problem, typeset } from '../../equations/typeset.js';
import { EQUATION_WRAPPER, isDisplayed, latexIn } from '../../html/mathml.js';
import { encodeSource } from '../../source/markdown/attributes.js';
import { blockSourceOf, equationOfSource, inlineSourceOf } from '../../source/markdown/math.js';
import { mathmlOf } from '../content/equations.js';
import { BLOCK_BOX, INLINE_BOX, sourceOf, stepPastBox } from '../markdown/box-model.js';
import { markdownOf } from '../value/markdown-of.js';

export const asEquation = (item: ModelItem | null | undefined): ModelElement | undefined =>
  item?.is('element') && isEquation(item.name, item.getAttribute('kind')) ? item : undefined;

export const selectedEquation = ({ model }: Editor) =>
  asEquation(model.document.selection.getSelectedElement());

/** MathML that does not say what LaTeX it was made from gets LaTeX that means the same. */
export const latexOf = (mathml: string) => latexIn(mathml) ?? latexOfMathml(mathml, isDisplayed(mathml));

export function equationOf(element: ModelElement): Equation {
  if (element.name !== EQUATION)
    return equationOfSource(sourceOf(element), !!element.findAncestor('tableCell'));
  return { latex: latexOf(mathmlOf(element)), display: isDisplayed(mathmlOf(element)) };
}

/** Stored MathML is shown as it is, since its LaTeX may use commands that only its author's tools know. */
export function shownFormOf(element: ModelElement): { mathml: string; problem?: Problem } {
  if (element.name !== EQUATION) return typeset(equationOf(element));
  const mathml = mathmlOf(element);
  if (!/<m(?!ath)/.test(mathml) && latexIn(mathml)) return typeset(equationOf(element));
  return { mathml, problem: mathml.includes('<merror') ? typeset(equationOf(element)).problem : undefined };
}

function create(editor: Editor, writer: ModelWriter, equation: Equation): ModelElement {
  if (!markdownOf(editor)) return writer.createElement(EQUATION, { mathml: typeset(equation).mathml });
  const { selection } = editor.model.document;
  const place = selection.getFirstPosition()!;
  const [isInCell, old] = [!!place.findAncestor('tableCell'), selectedEquation(editor)];
  // An edited equation keeps its form.
  const mayBeBlock =
    old && equationOf(old).display ? old.name === BLOCK_BOX : !/^heading/.test(place.parent.name ?? '');
  const isBlock = equation.display && mayBeBlock && !isInCell;
  const source = isBlock
    ? blockSourceOf(equation.latex)
    : inlineSourceOf(equation.latex, equation.display, isInCell);
  return writer.createElement(isBlock ? BLOCK_BOX : INLINE_BOX, {
    kind: 'math',
    source: encodeSource(source),
  });
}

const isWrapped = (node: ModelNode) =>
  EQUATION_WRAPPER.test(
    (node.getAttribute('htmlSpan') as GHSViewAttributes | undefined)?.classes?.join(' ') ?? '',
  );

/** Wikipedia and KaTeX hide a `<math>`, and put a drawing after it. That drawing would go on showing the old equation. */
export function removeDrawingOf(equation: ModelElement, writer: ModelWriter): void {
  if (!isWrapped(equation)) return;
  for (let next; (next = equation.nextSibling) && isWrapped(next) && !asEquation(next);) writer.remove(next);
  writer.removeAttribute('htmlSpan', equation);
}

/** Words that share a paragraph with a displayed equation are centred by LibreOffice, and left out by pandoc. */
function giveParagraphTo(equation: ModelElement, editor: Editor, writer: ModelWriter): void {
  const block = equation.parent!;
  if (!block.is('element', 'paragraph') || block.hasAttribute('listItemId')) return;
  for (const side of equation.previousSibling ? (['before', 'after'] as const) : (['after'] as const)) {
    writer.setSelection(equation, side);
    editor.execute('enter');
  }
}

/** Puts an equation in place of the selection, and the caret after it. */
export function writeEquation(editor: Editor, equation: Equation): void {
  const { model } = editor;
  const { selection } = model.document;
  model.change((writer) => {
    const [old, element] = [selectedEquation(editor), create(editor, writer, equation)];
    const isInline = model.schema.isInline(element);
    if (old) removeDrawingOf(old, writer);
    // The link or the list item around an equation stays.
    const around =
      old?.name === element.name ? old.getAttributes() : isInline ? selection.getAttributes() : [];
    for (const [key, value] of around)
      if (!element.hasAttribute(key) && key !== 'code' && model.schema.checkAttribute(element, key))
        writer.setAttribute(key, value, element);
    if (old?.name === element.name) {
      writer.insert(element, old, 'after');
      writer.remove(old);
    } else model.insertObject(element);
    writer.setSelection(element, isInline ? 'after' : 'on');
    if (!isInline) stepPastBox(model);
    else if (equation.display && !old) giveParagraphTo(element, editor, writer);
  });
}
