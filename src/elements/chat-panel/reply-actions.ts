import { html, nothing } from 'lit';
import { asRteError } from '../../protocol/errors.js';
import type { Scope } from '../../protocol/types.js';
import { noticeOf } from '../../ai/activity.js';
import type { ChatMessage } from '../../ai/chat/conversation.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import { insertAtCaret, renderText, suggestHere } from '../../ai/replies/free-text.js';
import type { ViewHost } from '../panels/panel.js';
import { button, iconButton } from '../shared/parts.js';

/** What can be done with a whole reply. `entries` are the suggestions that it made. */
export function replyActions(
  { link: { t }, toolkit }: ViewHost,
  reply: ChatMessage,
  entries: QueueEntry[],
  scope: Scope,
) {
  const { activity, chat, panels } = toolkit;
  const isLocked = toolkit.live?.isReadOnly ?? true;
  const pending = entries.filter(({ suggestion }) => suggestion.status === 'pending');
  const attempt = (work: () => Promise<unknown>) => () =>
    work().catch((thrown) =>
      activity.tell({
        type: 'error',
        error: asRteError(thrown, 'operation-failed', 'The reply could not be used'),
      }),
    );

  const use = async (target: 'selection' | 'insert', accepts: boolean) => {
    const response = { result: reply.content, target, demo: reply.demo };
    const made = await suggestHere(toolkit.context, 'chat', response, scope, accepts);
    activity.tell(made.length ? noticeOf(made) : { type: 'noChanges' });
    return made;
  };
  const insert = async () =>
    insertAtCaret(toolkit.context, 'chat', await renderText(reply.content, undefined, toolkit.host));
  const review = async () => {
    const [first] = entries.length
      ? pending
      : await use(scope === 'selection' ? 'selection' : 'insert', false);
    toolkit.visit(first?.suggestion.id);
    panels.switchTo('review');
  };
  const apply = async () => {
    if (entries.length)
      toolkit.decide(
        pending.filter(({ suggestion }) => suggestion.kind === 'edit'),
        true,
      );
    else await (scope === 'selection' ? use('selection', true) : insert());
  };
  /** So that Undo works next. */
  const thenEdit = (work: () => Promise<unknown>) => async () => {
    await work();
    toolkit.host.element.focus();
  };
  const copy = async () => {
    await navigator.clipboard.writeText(reply.content);
    activity.tell({ type: 'message', text: t('copied') });
  };

  const isSpent = entries.length > 0 && !pending.length;
  const quiet = (label: string, work: () => Promise<unknown>, hint: string, disabled: boolean) =>
    button(label, attempt(work), { kind: 'quiet', hint, disabled });
  return html`<div class="row wrap reply-actions">
    ${button(t('apply'), attempt(thenEdit(apply)), {
      kind: pending.length ? 'primary' : 'quiet',
      hint: t(
        entries.length ? 'applyHint' : scope === 'selection' ? 'operation.replace-selection' : 'insertHint',
      ),
      disabled: isLocked || isSpent,
    })}
    ${quiet(t('insert'), thenEdit(insert), t('insertHint'), isLocked || !reply.content)}
    ${quiet(
      t(scope === 'document' ? 'replaceDocument' : 'replace'),
      thenEdit(() => use('selection', true)),
      t(`operation.replace-${scope}`),
      isLocked || !reply.content,
    )}
    ${quiet(t('sendToReview'), review, t('sendToReviewHint'), isSpent)}
    <span class="row grow end">
      ${iconButton('copy', t('copy'), attempt(copy), !reply.content)}
      ${
        reply === chat.conversation.messages.at(-1) && chat.conversation.messages.length > 1
          ? iconButton('retry', t('retry'), () => chat.retry().catch(() => {}))
          : nothing
      }
    </span>
  </div>`;
}
