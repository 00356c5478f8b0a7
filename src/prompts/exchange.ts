import { RteError } from '../protocol/errors.js';
import { addUsage } from '../protocol/usage.js';
import type { AiResponse, Usage } from '../protocol/types.js';
import type { Prompt } from './build-prompt.js';
import type { Sent } from './readers/reader.js';
import { Reply } from './readers/reply.js';

interface Said {
  /** All that the model wrote. */
  text: string;
  finishReason: string;
  usage?: Usage;
}

/** Asks a model, and passes its text to `reply` as it arrives. */
export type AskModel = (prompt: Prompt, reply: Reply, isSecondTry: boolean) => Promise<Said>;

function sentBack(prompt: Prompt, text: string, { message }: RteError): Prompt {
  const content = `${message.replace(/ Try again\.$/, '')} The writer has not seen it. Give the whole reply again, in the format that you were given.`;
  return {
    ...prompt,
    messages: [...prompt.messages, { role: 'assistant', content: text }, { role: 'user', content }],
  };
}

/** Gets a response from a model. A reply that breaks the format is sent back once, with the reason. */
export async function exchange(
  request: Sent,
  prompt: Prompt,
  ask: AskModel,
  onDelta: (text: string) => void,
): Promise<AiResponse> {
  const usage: Usage = {};
  const attempt = async (own: Prompt, isSecondTry: boolean): Promise<AiResponse> => {
    // Deltas cannot be taken back, so those of a second try only show that it is alive.
    const reply = new Reply(request, own, isSecondTry ? () => onDelta('') : onDelta);
    const said = await ask(own, reply, isSecondTry);
    addUsage(usage, said.usage);
    try {
      return { ...reply.finish(said.finishReason), ...(Object.keys(usage).length > 0 && { usage }) };
    } catch (thrown) {
      if (isSecondTry || !(thrown instanceof RteError) || thrown.code !== 'invalid-reply') throw thrown;
      return attempt(sentBack(own, said.text, thrown), true);
    }
  };
  return attempt(prompt, false);
}
