import { release } from '../../edits/document/tracked-range.js';
import { afterReasoning } from '../../replies/text/reasoning.js';
import { answerIn, asChatResponse, assertUsable } from '../../protocol/response.js';
import type { AiResponse, RequestFields, Scope } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import { type DeliveryContext, deliver, stepsOf } from '../replies/delivery.js';
import { readResponse } from '../replies/proposal.js';
import { captureScope, sourceFields } from '../requests/fields.js';
import { type Exchange, send } from '../requests/send.js';

const CHAT = { id: 'chat', title: 'chat' };

export interface Turn extends Pick<Exchange<unknown>, 'signal' | 'onDelta' | 'onProgress' | 'tools'> {
  scope: Scope;
  fields: Pick<RequestFields, 'prompt' | 'messages' | 'attributes' | 'context' | 'attachments'>;
  /** Called with the text of the reply as soon as it arrives, even if its edits then prove unusable. */
  onAnswer(text: string, response: AiResponse): void;
}

/** Sends one message, and queues what the reply proposes. */
export async function takeTurn(
  context: DeliveryContext,
  turn: Turn,
): Promise<{ response: AiResponse; entries: QueueEntry[] }> {
  const { reader, writer, registry } = context;
  const captured = captureScope(
    reader,
    CHAT,
    { scope: turn.scope, prompt: turn.fields.prompt },
    registry.operationTypes,
  );
  Object.assign(captured.fields, turn.fields);
  const { passages } = captured;

  try {
    const { response, proposal } = await send(context, {
      ...turn,
      fields: {
        ...captured.fields,
        ...sourceFields(captured, passages),
      },
      read: async (response) => {
        turn.onAnswer(afterReasoning(answerIn(response), '')?.trim() ?? '', response);
        assertUsable(response);
        const edits = asChatResponse(response);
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
