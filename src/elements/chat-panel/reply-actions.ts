import { html, nothing } from 'lit';
import type { ChatMessage } from '../../ai/chat/conversation.js';
import { insertAtCaret, renderText, suggestHere } from '../../ai/replies/free-text.js';
import { asRteError } from '../../protocol/errors.js';
import { isHelpText } from '../../protocol/modes/chat.js';
import type { Scope } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import { noticeOf } from '../../review/status.js';
import type { AiViewHost } from '../panels/ai-panel.js';
import { button, iconButton } from '../shared/parts.js';

/** What can be done with a whole reply. `entries` are the suggestions that it made. */
export function replyActions(
  { link: { t, panels, editor }, assistant, review }: AiViewHost,
  reply: ChatMessage,
  entries: QueueEntry[],
  scope: Scope,
) {
  const { chat } = assistant;
  const { status } = review;
  const isLocked = review.isReadOnly;
  // A reply that made suggestions only describes them. Its own text is not for the document, even after the queue is
  // cleared.
  const hasEdits = !!reply.suggestionIds?.length;
  const pending = entries.filter(({ suggestion }) => suggestion.status === 'pending');
  const attempt = (work: () => Promise<unknown>) => () =>
    work().catch((thrown) =>
      status.tell({
        type: 'error',
        error: asRteError(thrown, 'operation-failed', 'The reply could not be used'),
      }),
    );

  const use = async (target: 'selection' | 'insert', accepts: boolean) => {
    const response = { result: reply.content, target, demo: reply.demo };
    const made = await suggestHere(assistant.context, 'chat', response, scope, accepts);
    status.tell(made.length ? noticeOf(made) : { type: 'noChanges' });
    return made;
  };
  const insert = async () =>
    insertAtCaret(assistant.context, 'chat', await renderText(reply.content, undefined, assistant.host));
  const sendToReview = async () => {
    const [first] = entries.length
      ? pending
      : await use(scope === 'selection' ? 'selection' : 'insert', false);
    review.visit(first?.suggestion.id);
    panels.switchTo('review');
  };
  const apply = async () => {
    if (entries.length)
      review.decide(
        pending.filter(({ suggestion }) => suggestion.kind === 'edit'),
        true,
      );
    else await (scope === 'selection' ? use('selection', true) : insert());
  };
  /** The writer goes on in the text after the change, where Undo works too. */
  const thenEdit = (work: () => Promise<unknown>) => async () => {
    const { selection } = assistant;
    const words = scope === 'selection' ? selection.bookmark() : undefined;
    const moveCaret = selection.beforeEdits();
    try {
      await work();
      moveCaret(words ?? 'edits-in-view');
    } finally {
      words?.release();
    }
    editor.focus();
  };
  const copy = async () => {
    await navigator.clipboard.writeText(reply.content);
    status.tell({ type: 'message', text: t('copied') });
  };

  const isSpent = hasEdits && !pending.length;
  const quiet = (label: string, work: () => Promise<unknown>, hint: string, disabled: boolean) =>
    button(label, attempt(work), { kind: 'quiet', hint, disabled });
  const usesOfAnswer = [
    quiet(t('insert'), thenEdit(insert), t('insertHint'), isLocked || !reply.content),
    quiet(
      t(scope === 'document' ? 'replaceDocument' : 'replace'),
      thenEdit(() => use('selection', true)),
      t(`operation.replace-${scope}`),
      isLocked || !reply.content,
    ),
  ];
  const uses = [
    button(t('apply'), attempt(thenEdit(apply)), {
      kind: pending.length ? 'primary' : 'quiet',
      hint: t(
        entries.length ? 'applyHint' : scope === 'selection' ? 'operation.replace-selection' : 'insertHint',
      ),
      disabled: isLocked || isSpent,
    }),
    hasEdits ? nothing : usesOfAnswer,
    quiet(t('sendToReview'), sendToReview, t('sendToReviewHint'), isSpent),
  ];
  const isHelp = !hasEdits && !!reply.demo && isHelpText(reply.content);
  return html`<div class="row wrap reply-actions">
    ${isHelp ? nothing : uses}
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
