import { RteError } from '../protocol/errors.js';
import { addUsage } from '../protocol/usage.js';
import type { AiResponse, Usage } from '../protocol/types.js';
import type { Prompt } from './build-prompt.js';
import type { SentRequest } from './readers/reader.js';
import { Reply } from './readers/reply.js';

/** The result of one call to a model. */
interface ModelOutput {
  /** All that the model wrote. */
  text: string;
  finishReason: string;
  usage?: Usage;
}

/** Calls a model, and passes the model's text to `reply` as it arrives. */
export type AskModel = (prompt: Prompt, reply: Reply, isSecondTry: boolean) => Promise<ModelOutput>;

/**
 * Returns the prompt for a second try: the conversation so far, the invalid reply, and what was wrong with
 * it.
 */
function retryPrompt(prompt: Prompt, text: string, { message }: RteError): Prompt {
  const content = `${message.replace(/ Try again\.$/, '')} The writer has not seen it. Give the whole reply again, in the format that you were given.`;
  return {
    ...prompt,
    messages: [...prompt.messages, { role: 'assistant', content: text }, { role: 'user', content }],
  };
}

/**
 * Asks a model and reads its text into a response. If the reply is invalid, the model is told why and asked
 * once more.
 */
export async function exchange(
  request: SentRequest,
  prompt: Prompt,
  ask: AskModel,
  onDelta: (text: string) => void,
): Promise<AiResponse> {
  const usage: Usage = {};
  const attempt = async (currentPrompt: Prompt, isSecondTry: boolean): Promise<AiResponse> => {
    // The page has already shown the first try's text and cannot take it back. A second try therefore sends
    // empty deltas, which only show that the request is alive.
    const reply = new Reply(request, currentPrompt, isSecondTry ? () => onDelta('') : onDelta);
    const output = await ask(currentPrompt, reply, isSecondTry);
    addUsage(usage, output.usage);
    try {
      return { ...reply.finish(output.finishReason), ...(Object.keys(usage).length > 0 && { usage }) };
    } catch (thrown) {
      if (isSecondTry || !(thrown instanceof RteError) || thrown.code !== 'invalid-reply') throw thrown;
      return attempt(retryPrompt(currentPrompt, output.text, thrown), true);
    }
  };
  return attempt(prompt, false);
}
