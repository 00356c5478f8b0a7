import { RteError } from '../../protocol/errors.js';
import type { AiResponse, Resolver } from '../../protocol/types.js';
import { buildPrompt } from '../prompts/build-prompt.js';
import { RULES } from '../prompts/modes.js';
import { Reply } from '../replies/reply.js';
import { toRequestFields } from '../request-fields.js';
import { withInfo } from '../resolver-info.js';
import type { ServerRequest } from '../resolver.js';
import { type Round, complete } from './complete.js';
import type { Connection } from './connection.js';
import { type ResolverSettings, assertKey } from './options.js';
import { statusError, unreachable } from './provider-errors.js';
import { withRetries } from './retry.js';
import { isReasoningModel, tokenBudget } from './token-budget.js';
import { withTools } from './tool-loop.js';

/** The resolver for any provider: prompt, call, read the reply. */
export function modelResolver(connection: Connection, settings: ResolverSettings): Resolver {
  assertKey(settings);
  const { provider, model } = connection;
  let reasons = isReasoningModel(model);

  function assertConfigured() {
    if (settings.apiKey || !connection.needsKey) return;
    throw new RteError('ai-not-configured', 'AI is not set up: the server has no API key for its provider.');
  }

  /** Scripts call it too, with only the fields they need. */
  async function resolve(request: Partial<ServerRequest>): Promise<AiResponse> {
    assertConfigured();
    const { signal = new AbortController().signal, onDelta = () => {}, tools } = request;
    const fields = toRequestFields(request);
    const prompt = buildPrompt(fields, settings.prompts, settings.systemSuffix);
    const maxOutputTokens = settings.maxTokens ?? tokenBudget(fields, prompt.output, reasons);
    const reply = new Reply(fields, prompt.output, onDelta);
    const offered = (prompt.output === 'message' && (await tools?.list())) || [];
    if (offered.length) prompt.system += `\n\n${RULES.tools}`;

    async function ask(round: Round) {
      let hasText = false;
      const onText = (text: string) => {
        hasText ||= text !== '';
        reply.push(text);
      };
      const ending = await withRetries(
        () => complete(connection, settings, { ...round, prompt, maxOutputTokens, signal, onText }),
        // Deltas cannot be taken back, so a reply that has begun is not started again.
        (retries) => !hasText && retries < settings.maxRetries,
        signal,
      );
      reasons ||= ending.hasReasoned || reply.hasReasoned;
      if (ending.toolCalls.length) reply.pause();
      return ending;
    }

    const { finishReason, usage } = await (tools && offered.length
      ? withTools(tools, offered, ask)
      : ask({}));
    const isCounted = usage.inputTokens !== undefined || usage.outputTokens !== undefined;
    return { ...reply.finish(finishReason), ...(isCounted && { usage }) };
  }

  async function probe(signal: AbortSignal): Promise<void> {
    assertConfigured();
    const { url, headers } = connection.probe;
    const send = settings.fetch ?? fetch;
    const { status, body } = await send(url, { headers, signal, redirect: 'manual' }).catch((thrown) => {
      throw unreachable(thrown);
    });
    await body?.cancel();
    // A server without a list of models, or a key that may not read it, has answered all the same.
    if (status === 401 || status >= 500) throw statusError({ status }, settings.apiKey);
  }

  return withInfo(resolve, { provider, model, probe });
}
