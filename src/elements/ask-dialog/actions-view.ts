import { html, nothing } from 'lit';
import type { AiViewHost } from '../panels/ai-panel.js';
import { menuButton } from '../shared/menu-button.js';
import { button } from '../shared/parts.js';

/** What can be done with a result: Apply, its other uses in a menu, and the ways to change it or drop it. */
export function actionsView(
  { link: { t }, assistant, review }: AiViewHost,
  { edit, retry }: { edit: (() => void) | undefined; retry(): void },
) {
  const { ask } = assistant;
  if (!ask.proposals.length) return nothing;
  const { error, captured } = ask.job!;
  const canWrite = !review.isReadOnly && !ask.editError;
  const hasBody = ask.proposals.some(({ body }) => body) && !ask.steps.some((step) => step.isDone);
  const hasChanges = !ask.editError && ask.steps.some((step) => !step.isDone && step.changes.length);
  const item = (
    name: 'replace' | 'insertBelow' | 'sendToReview' | 'sendToChat',
    isPossible: boolean,
    press: () => unknown,
  ) => ({
    label: t(name === 'replace' && captured.scope === 'document' ? 'replaceDocument' : name),
    hint: t(`${name}Hint`),
    disabled: !isPossible,
    press,
  });
  const otherUses = () => [
    {
      items: [
        item('replace', canWrite && hasBody, () => ask.replace()),
        item('insertBelow', canWrite && hasBody && !error, () => ask.insertBelow()),
      ],
    },
    {
      items: [
        item('sendToReview', hasChanges, () => ask.sendToReview()),
        item('sendToChat', hasChanges, async () => assistant.discuss(await ask.sendToReview())),
      ],
    },
  ];
  const canApply = canWrite && ask.canDeliver;
  return html`<div class="row wrap actions">
    <div class="split">
      ${button(t('apply'), () => ask.apply(), { kind: 'primary', hint: t('applyHint'), disabled: !canApply })}
      ${menuButton({ label: t('moreActions'), icon: 'down', look: canApply ? 'primary' : '', align: 'start' }, otherUses)}
    </div>
    <span class="grow"></span>
    ${edit ? button(t('editResult'), edit, { kind: 'quiet' }) : nothing}
    ${error ? nothing : button(t('retry'), retry, { kind: 'quiet' })}
    ${button(t('reject'), () => ask.discard(), { kind: 'quiet' })}
  </div>`;
}
