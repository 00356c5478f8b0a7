import { release } from '../../edits/document/tracked-range.js';
import { readReplyText } from '../../replies/text/reply-text.js';
import { RteError } from '../../protocol/errors.js';
import { emptyReply } from '../../protocol/response.js';
import type { AiResponse, Format, Scope } from '../../protocol/types.js';
import { imageHostsOf } from '../../review/host.js';
import { NO_CHANGE, type QueueEntry, newEntry } from '../../review/queue/entry.js';
import type { AiHost } from '../host.js';
import { captureScope } from '../requests/fields.js';
import { type DeliveryContext, deliver, stepsOf } from './delivery.js';
import { readResponse } from './proposal.js';

// Ways to put a text into the document that was not written for a particular place, such as a chat answer or a new
// draft.

/** Turns a reply into sanitised HTML, in a separate DOM document. Throws if nothing is left. */
export async function renderText(
  text: string,
  format: Format | undefined,
  host: AiHost,
): Promise<HTMLElement> {
  const { sanitise } = await import('../../review/sanitise.js');
  const body = sanitise(readReplyText(text, '', format), { hosts: imageHostsOf(host.element) });
  if (!body.innerHTML.trim()) throw emptyReply();
  return body;
}

/**
 * Turns a response into suggestions for the current selection or for the whole document. With `accepts`, they are
 * applied at once, provided that the edit mode is `edit`.
 */
export async function suggestHere(
  context: DeliveryContext,
  actionId: string,
  response: AiResponse,
  scope: Scope,
  accepts: boolean,
): Promise<QueueEntry[]> {
  const { reader, writer, registry } = context;
  const action = { id: actionId, title: actionId };
  const whole = captureScope(reader, action, { scope }, registry.operationTypes);
  // With nothing selected, new blocks go below the caret.
  const isAtCaret = response.target === 'insert' && scope === 'document';
  const captured = isAtCaret ? { ...whole, passages: [] } : whole;
  try {
    const proposal = await readResponse(response, {
      ...context,
      captured,
      action,
      passages: captured.passages,
    });
    return await deliver(context, stepsOf([proposal]), accepts ? writer.newUndoStep() : undefined);
  } finally {
    release(captured.capture);
  }
}

/** Inserts at the caret as one undo step, and deletes nothing. Returns false if a listener cancelled it. */
export async function insertAtCaret(
  { writer, host }: DeliveryContext,
  actionId: string,
  body: HTMLElement,
): Promise<boolean> {
  if (writer.isReadOnly) throw new RteError('read-only', 'The editor is read-only, so nothing was inserted.');
  const text = Array.from(body.children, (block) => block.textContent.trim()).join('\n\n');
  const { suggestion } = newEntry({ change: NO_CHANGE, ranges: [] }, { actionId });
  const detail = { suggestion: { ...suggestion, text }, text };
  if (!host.emit('ai-before-apply', detail)) return false;
  const { innerHTML } = detail.text === text ? body : await renderText(String(detail.text), 'text', host);
  writer.transact(writer.newUndoStep(), () => writer.insertAtCaret(innerHTML));
  return true;
}
