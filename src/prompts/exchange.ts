import { RteError } from '../protocol/errors.js';
import { invalidReply } from '../protocol/response.js';
import { addUsage } from '../protocol/usage.js';
import type { AiResponse, Usage } from '../protocol/types.js';
import type { Prompt } from './build-prompt.js';
import { fence } from './material.js';
import { idsOf } from './readers/operations.js';
import type { SentRequest } from './readers/reader.js';
import { Reply } from './readers/reply.js';
import { RULES } from './rules.js';
import { structureView } from './structure-view.js';
import { findUnseenLoss } from './unseen.js';
import { itemsSpannedBy } from './view-items.js';

/** The result of one call to a model. */
interface ModelOutput {
  /** All that the model wrote. */
  text: string;
  finishReason: string;
  usage?: Usage;
}

/** Calls a model, and passes the model's text to `reply` as it arrives. */
export type AskModel = (prompt: Prompt, reply: Reply, isSecondTry: boolean) => Promise<ModelOutput>;

/** How often a model may ask for HTML before it answers. */
const MOST_READINGS = 3;
/** The most characters that it gets at a time. */
const LONGEST_READING = 60_000;

const followedBy = (prompt: Prompt, text: string, content: string): Prompt => ({
  ...prompt,
  messages: [...prompt.messages, { role: 'assistant', content: text }, { role: 'user', content }],
});

/** Shows the blocks that some ids name with their HTML, as many as fit. `ids` in the result are those that it shows. */
function htmlOf(ids: string[], request: SentRequest): { text: string; ids: string[] } {
  const { spanned, named } = itemsSpannedBy(ids, request);
  const all = spanned.filter((item) => named.has(item));
  let items = all;
  const view = () => structureView(request, true, items);
  while (items.length > 1 && view().length > LONGEST_READING) items = items.slice(0, items.length / 2);
  const { tag, text } = fence('document', view());
  const rest = items.length < all.length ? ' That is all that fits at once.' : '';
  return { text: `${text}\n${RULES.htmlRead(tag)}${rest}`, ids: items.map(({ id }) => id) };
}

/**
 * Asks a model and reads its text into a response. If the model asks for HTML, it gets that and is asked again. If the
 * reply is invalid, the model is told why and asked once more.
 */
export async function exchange(
  request: SentRequest,
  prompt: Prompt,
  ask: AskModel,
  onDelta: (text: string) => void,
): Promise<AiResponse> {
  const usage: Usage = {};
  const read = new Set<string>();
  const seen = prompt.seen && { ...prompt.seen, html: (id: string) => read.has(id) || prompt.seen!.html(id) };
  let [current, readings, isSecondTry] = [prompt, 0, false];
  for (;;) {
    // The page has already shown the first try's text and cannot take it back. A second try therefore sends
    // empty deltas, which only show that the request is alive.
    const reply = new Reply(request, current, isSecondTry ? () => onDelta('') : onDelta);
    const output = await ask(current, reply, isSecondTry);
    addUsage(usage, output.usage);
    let lost: ReturnType<typeof findUnseenLoss>;
    try {
      if (reply.htmlWanted.length && output.finishReason === 'stop') {
        if (++readings > MOST_READINGS) throw invalidReply('it asks for more HTML than it may');
        const { text, ids } = htmlOf(idsOf(reply.htmlWanted.join(' '), request, true), request);
        for (const id of ids) read.add(id);
        current = followedBy(current, output.text, text);
        continue;
      }
      const response = reply.finish(output.finishReason);
      lost = seen && findUnseenLoss(response.operations ?? [], request, seen);
      if (lost) throw invalidReply(lost.problem);
      return { ...response, ...(Object.keys(usage).length > 0 && { usage }) };
    } catch (thrown) {
      if (isSecondTry || !(thrown instanceof RteError) || thrown.code !== 'invalid-reply') throw thrown;
      const reason = `${thrown.message.replace(/ Try again\.$/, '')} The writer has not seen it. Give the whole reply again, in the format that you were given.`;
      // The HTML helps the model to mend its reply. It does not count as shown, or the same reply would then pass.
      current = followedBy(
        current,
        output.text,
        lost ? `${htmlOf(lost.ids, request).text}\n\n${reason}` : reason,
      );
      isSecondTry = true;
    }
  }
}
