import { release } from '../../edits/document/tracked-range.js';
import { afterReasoning } from '../../edits/reply/reply-text.js';
import { assertUsable } from '../../protocol/response.js';
import type { AiResponse, RequestFields, Scope } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import { type DeliveryContext, deliver, stepsOf } from '../replies/delivery.js';
import { readResponse } from '../replies/proposal.js';
import { captureScope, sourceFields } from '../requests/fields.js';
import { type Exchange, send } from '../requests/send.js';

const CHAT = { id: 'chat', title: 'chat' };

export interface Turn extends Pick<Exchange<unknown>, 'signal' | 'onDelta' | 'tools'> {
  scope: Scope | undefined;
  fields: Pick<RequestFields, 'prompt' | 'messages' | 'attributes' | 'context'>;
  /** Gets the words of a reply as soon as there is one, even if it then proves unusable. */
  onAnswer(text: string, response: AiResponse): void;
}

/** Sends one message, and queues what the reply proposes. */
export async function takeTurn(
  context: DeliveryContext,
  turn: Turn,
): Promise<{ response: AiResponse; entries: QueueEntry[] }> {
  const { host, reader, writer, registry } = context;
  const captured = captureScope(
    reader,
    CHAT,
    { scope: turn.scope, prompt: turn.fields.prompt },
    registry.operationTypes,
  );
  const { passages } = captured;

  try {
    const { response, proposal } = await send(host, {
      ...turn,
      fields: {
        ...captured.fields,
        ...turn.fields,
        ...sourceFields(captured, passages),
      },
      read: async (response) => {
        // A result with no message beside it is the answer itself, not a new version of the document.
        const answer = response.message ?? response.result ?? response.reason ?? '';
        turn.onAnswer(afterReasoning(answer, '')?.trim() ?? '', response);
        assertUsable(response);
        const edits =
          response.message || response.target ? response : { ...response, result: '', message: answer };
        return {
          response,
          proposal: await readResponse(edits, { ...context, captured, action: CHAT, passages }),
        };
      },
    });
    const undoStep = response.autoRun && !writer.isReadOnly ? writer.newUndoStep() : undefined;
    const steps = stepsOf([proposal]).filter((step) => undoStep ?? !step.isCustom);
    return { response, entries: await deliver(context, steps, undoStep) };
  } finally {
    release(captured.capture);
  }
}
