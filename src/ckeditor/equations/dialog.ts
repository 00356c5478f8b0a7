// The dialog in which an equation is written.

import type { Editor } from 'ckeditor5';
import type { Equation } from '../../equations/equation.js';
import { typeset } from '../../equations/typeset.js';
import { make } from '../media/dom.js';
import { field, toggle } from '../media/fields.js';
import { openFormDialog } from '../media/form-dialog.js';
import { mediaOf } from '../media/host.js';
import { drawEquation } from './draw.js';
import { labelOf, reasonFor } from './labels.js';

const EXAMPLE = '\\frac{a+b}{2} \\geq \\sqrt{ab}';

/** `save` returns false if the equation cannot be written, and the dialog then stays open. */
export function openEquationDialog(
  editor: Editor,
  { latex, display }: Equation,
  isNew: boolean,
  save: (equation: Equation) => boolean,
): void {
  const { t } = mediaOf(editor);
  const text = make('textarea', {
    value: latex,
    rows: Math.min(Math.max(latex.split('\n').length + 1, 3), 10),
    dir: 'ltr',
    spellcheck: false,
    autocapitalize: 'off',
  });
  const isDisplayed = make('input', { type: 'checkbox', checked: display });
  const preview = make('div', {
    className: 'rte-equation-preview',
    role: 'group',
    ariaLabel: labelOf(editor, 'equation.preview'),
  });
  const reason = make('p', { id: 'rte-equation-reason', role: 'status' });
  reason.dataset.kind = 'error';
  text.setAttribute('aria-describedby', reason.id);
  const written = (): Equation => ({ latex: text.value.trim(), display: isDisplayed.checked });

  const show = () => {
    const { mathml, problem } = typeset(written());
    // LaTeX is incomplete for most of the time that it is typed, so the last equation that was whole stays, dimmed.
    preview.toggleAttribute('data-stale', !!problem);
    if (!written().latex)
      preview.replaceChildren(
        make('p', {}, labelOf(editor, 'equation.example', { latex: `\u2066${EXAMPLE}\u2069` })),
      );
    else if (!problem) preview.replaceChildren(drawEquation(mathml));
    reason.textContent = problem ? reasonFor(editor, problem) : '';
    text.ariaInvalid = String(!!problem);
  };
  text.oninput = isDisplayed.onchange = show;
  text.onkeydown = (event) => {
    if (event.key !== 'Enter' || event.isComposing || event.shiftKey) return;
    event.preventDefault();
    // The key that opened the dialog may still be held down.
    if (!event.repeat) text.form!.requestSubmit();
  };
  show();
  openFormDialog(editor, {
    title: t('equation'),
    className: 'rte-equation-form',
    content: [
      field('LaTeX', text),
      toggle(labelOf(editor, 'equation.display'), isDisplayed),
      preview,
      reason,
    ],
    submitLabel: t(isNew ? 'placeholderInsert' : 'formSave'),
    submit() {
      if (save(written())) return true;
      reason.textContent = labelOf(editor, 'equation.refused');
      return false;
    },
  });
  text.setSelectionRange(text.value.length, text.value.length);
}
