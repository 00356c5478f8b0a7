import { html } from 'lit';
import { live } from 'lit/directives/live.js';
import type { AskSession } from '../../ai/ask-session.js';
import { EditableResult } from '../../ai/editable-result.js';
import type { JobPart } from '../../ai/requests/job.js';
import { oncePer } from '../../edits/once-per.js';
import type { Translate } from '../../i18n/index.js';

/** The first call is for the model's own proposal. Later proposals of the part are made from the writer's edits. */
const editableOf = oncePer((part: JobPart) => new EditableResult(part.proposal!));

/** The texts of the result that can be edited. There are none once a step of the result has been carried out. */
export function editableFields({ job, proposals, steps }: AskSession) {
  if (!proposals.length || steps.some(({ isDone }) => isDone)) return [];
  return job!.parts
    .filter(({ proposal }) => proposal)
    .flatMap((part) => editableOf(part).fields.map((field) => ({ part, field })));
}

/** The proposals as the model made them, before any edit of the writer's. */
export const originalProposals = ({ job }: AskSession) =>
  job!.parts.filter(({ proposal }) => proposal).map((part) => editableOf(part).original);

/** The arrow keys pass from one paragraph's field to the next, as they would in one text. */
function stepBetweenFields(event: KeyboardEvent): void {
  const field = event.target as HTMLTextAreaElement;
  const isBack = event.key === 'ArrowUp' && field.selectionEnd === 0;
  const isOn = event.key === 'ArrowDown' && field.selectionStart === field.value.length;
  const next = isBack ? field.previousElementSibling : isOn && field.nextElementSibling;
  if (!(next instanceof HTMLTextAreaElement) || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  next.focus();
  next.selectionStart = next.selectionEnd = isBack ? next.value.length : 0;
}

/** Makes each field as high as its text, in browsers that cannot do so by CSS. */
export function fitFields(root: ParentNode): void {
  if (CSS.supports('field-sizing', 'content')) return;
  for (const field of root.querySelectorAll<HTMLElement>('.result-field')) {
    field.style.height = '0';
    field.style.height = `${field.scrollHeight}px`;
  }
}

export function editView(t: Translate, ask: AskSession) {
  const fields = editableFields(ask);
  return fields.map(({ part, field }, at) => {
    const edit = ({ target }: Event) => {
      field.text = (target as HTMLTextAreaElement).value;
      ask.edit(part, editableOf(part).response);
    };
    return html`<textarea
      class="prose result-field"
      rows="1"
      dir="auto"
      aria-label=${fields.length > 1 ? `${t('result')} ${at + 1}` : t('result')}
      .value=${live(field.text)}
      @input=${edit}
      @keydown=${stepBetweenFields}
    ></textarea>`;
  });
}
