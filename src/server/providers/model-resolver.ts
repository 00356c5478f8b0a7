import { type Prompt, buildPrompt } from '../../prompts/build-prompt.js';
import { type AskModel, exchange } from '../../prompts/exchange.js';
import type { Reply } from '../../prompts/readers/reply.js';
import { RULES } from '../../prompts/rules.js';
import { RteError } from '../../protocol/errors.js';
import type { AiResponse, Resolver } from '../../protocol/types.js';
import { toRequestFields } from '../request-fields.js';
import { withInfo } from '../resolver-info.js';
import { METER, type MeteredRequest } from '../server-request.js';
import { type Access, type Vendor, createAccesses } from './access.js';
import { type Round, complete } from './complete.js';
import { type ResolverSettings, assertKey } from './options.js';
import { statusError, unreachable } from './provider-errors.js';
import { withRetries } from './retry.js';
import { tokenBudget } from './token-budget.js';
import { withTools } from './tool-loop.js';

const isConfigured = ({ settings, connection }: Access) => Boolean(settings.apiKey) || !connection.needsKey;

function assertConfigured(access: Access): void {
  if (isConfigured(access)) return;
  throw new RteError('ai-not-configured', 'AI is not set up: there is no API key for its provider.');
}

/** The resolver for any provider: find the key, prompt, call, read the reply. */
export function modelResolver<Settings extends ResolverSettings>(
  vendor: Vendor<Settings>,
  own: Settings,
): Resolver {
  assertKey(own);
  const accessFor = createAccesses(vendor, own);
  const fallback = accessFor();

  /** Scripts call it too, with only the fields they need. */
  async function resolve(request: Partial<MeteredRequest>): Promise<AiResponse> {
    const meter = request[METER];
    meter?.claim();
    const key = await request.getKey?.(vendor.keyProvider);
    const access = accessFor(key);
    assertConfigured(access);
    const { connection, settings } = access;
    const payer = {
      provider: connection.provider,
      model: connection.model,
      ...(key && { keyId: key.keyId }),
    };
    const { signal = new AbortController().signal, onDelta = () => {}, tools } = request;
    const fields = toRequestFields(request);
    const first = buildPrompt(fields, settings.prompts, settings.systemSuffix);
    const maxOutputTokens = settings.maxTokens ?? tokenBudget(fields, first.output, access.reasons);
    const offered = (first.output === 'message' && (await tools?.list())) || [];
    if (offered.length) first.system += `\n\n${RULES.tools}`;

    async function askOnce(prompt: Prompt, reply: Reply, round: Round) {
      let hasText = false;
      const onText = (text: string) => {
        hasText ||= text !== '';
        reply.push(text);
      };
      const call = () =>
        complete(connection, settings, { ...round, prompt, maxOutputTokens, signal, onText });
      const ending = await withRetries(
        () => {
          signal.throwIfAborted();
          return meter ? meter.measureCall(payer, call) : call();
        },
        // Deltas cannot be taken back, so a reply that has begun is not started again.
        (retries) => !hasText && retries < settings.maxRetries,
        signal,
      );
      access.reasons ||= ending.hasReasoned || reply.hasReasoned;
      if (ending.toolCalls.length) reply.pause();
      return ending;
    }

    // A second try only mends the form of the first, so it calls no tool again.
    const ask: AskModel = (prompt, reply, isSecondTry) =>
      tools && offered.length && !isSecondTry
        ? withTools(tools, offered, (round) => askOnce(prompt, reply, round))
        : askOnce(prompt, reply, {});
    return exchange(fields, first, ask, onDelta);
  }

  async function probe(signal: AbortSignal): Promise<void> {
    assertConfigured(fallback);
    const { url, headers } = fallback.connection.probe;
    const send = own.fetch ?? fetch;
    const { status, body } = await send(url, { headers, signal, redirect: 'manual' }).catch((thrown) => {
      throw unreachable(thrown);
    });
    await body?.cancel();
    // A server without a list of models, or a key that may not read it, has answered all the same.
    if (status === 401 || status >= 500) throw statusError({ status }, own.apiKey);
  }

  const { provider, model } = fallback.connection;
  const { keyProvider } = vendor;
  return withInfo(resolve, { provider, model, probe, keyProvider, isConfigured: isConfigured(fallback) });
}
