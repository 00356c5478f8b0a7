import { Command, type ModelElement } from 'ckeditor5';
import { EQUATION } from '../../edits/document/equations.js';
import type { Equation } from '../../equations/equation.js';
import { invalidArgument } from '../../protocol/errors.js';
import { stepPastBox } from '../markdown/box-model.js';
import { isInDocument, objectAtSelection } from '../media/model.js';
import { openEquationDialog } from './dialog.js';
import { equationOf, removeDrawingOf, selectedEquation, writeEquation } from './model.js';

/** Inserts an equation, or changes the selected one. Without `latex`, it asks the writer. */
export class EquationCommand extends Command {
  override refresh(): void {
    const { schema, document } = this.editor.model;
    this.isEnabled =
      !!selectedEquation(this.editor) ||
      [...document.selection.getRanges()].filter(({ start }) => schema.checkChild(start, EQUATION)).length ===
        1;
  }

  override execute({ latex, display = false }: Partial<Equation> = {}): void {
    if (latex === undefined) return this.#ask();
    if (typeof latex !== 'string' || !latex.trim())
      throw invalidArgument('"latex" must be a string that is not blank.');
    writeEquation(this.editor, { latex, display: !!display });
  }

  /** The selected words, if the selection has nothing else. They are offered as the LaTeX. */
  get #selectedText(): string {
    const items = [...this.editor.model.document.selection.getFirstRange()!.getItems()];
    return items.every((item) => item.is('$textProxy')) ? items.map(({ data }) => data).join('') : '';
  }

  #ask(): void {
    const { editor } = this;
    const old = selectedEquation(editor);
    const given = old ? equationOf(old) : { latex: this.#selectedText, display: false };
    openEquationDialog(editor, given, !old, (equation) => {
      const isSame = equation.latex === given.latex.trim() && equation.display === given.display;
      if (!equation.latex && !old) return true;
      if (old && isSame) return (this.#stepPast(), true);
      return this.#save(equation, old, given);
    });
  }

  #stepPast(): void {
    const { model } = this.editor;
    const selected = selectedEquation(this.editor);
    if (selected?.name === EQUATION) model.change((writer) => writer.setSelection(selected, 'after'));
    else stepPastBox(model);
  }

  /** If a colleague has changed or removed the equation meanwhile, the writer's is added, and replaces nothing. */
  #save(equation: Equation, old: ModelElement | undefined, given: Equation): boolean {
    const { editor } = this;
    const { model } = editor;
    if (editor.isReadOnly) return false;
    if (old && isInDocument(old)) model.change((writer) => writer.setSelection(old, 'on'));
    const selected = selectedEquation(editor);
    const isReplaced = !!selected && equationOf(selected).latex === given.latex;
    if (old && !isReplaced && !objectAtSelection(model))
      model.change((writer) => writer.setSelection(model.document.selection.getLastPosition()));
    if (!this.isEnabled || (old && !isReplaced && selectedEquation(editor))) return false;
    if (equation.latex) editor.execute('equation', equation);
    else if (isReplaced)
      model.change((writer) => {
        removeDrawingOf(selected, writer);
        model.deleteContent(model.document.selection);
      });
    return true;
  }
}
