// Steps for `startProvider` that answer in each vendor's format, and refuse what that vendor refuses.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { fails, frame, streams } from './provider.mjs';

const event = (data) => `event: ${data.type}\n${frame(data)}`;
const chunk = (delta, finish_reason, usage) =>
  frame({ choices: [{ index: 0, delta, finish_reason }], usage });
const NOT_AT_TOP = ['oneOf', 'anyOf', 'allOf'];
const hasBranches = (schema) => NOT_AT_TOP.some((keyword) => keyword in schema);

/** Sends a resolver's requests for a vendor to a mock, with their paths. */
export const towards = (url) => (address, init) => fetch(url + new URL(address).pathname, init);

/** A stream of OpenAI's Responses API. `call` is `[name, input]`. */
export function responds({ text, call, usage = { input_tokens: 11, output_tokens: 7 } }) {
  const item = (output_index, added, done, ...between) => [
    { type: 'response.output_item.added', output_index, item: added },
    ...between,
    { type: 'response.output_item.done', output_index, item: { ...added, ...done } },
  ];
  const events = [
    { type: 'response.created', response: { id: 'resp_1', created_at: 1, model: 'm' } },
    ...item(0, { type: 'reasoning', id: 'rs_1' }, { encrypted_content: 'sealed' }),
    ...(call
      ? item(
          1,
          { type: 'function_call', id: 'fc_1', call_id: 'call_1', name: call[0], arguments: '' },
          { arguments: JSON.stringify(call[1]), status: 'completed' },
        )
      : item(
          1,
          { type: 'message', id: 'msg_1' },
          {},
          { type: 'response.output_text.delta', item_id: 'msg_1', output_index: 1, delta: text },
        )),
    { type: 'response.completed', response: { usage } },
  ];
  return streams(...events.map(event));
}

/** A stream of Anthropic's, with a thinking block whose text is left out, as it is by default. */
export function anthropicEvents({ text, call, signature = 'signed', usage = { input_tokens: 11 } }) {
  const block = (index, content_block, delta) => [
    { type: 'content_block_start', index, content_block },
    { type: 'content_block_delta', index, delta },
    { type: 'content_block_stop', index },
  ];
  return [
    { type: 'message_start', message: { id: 'm', usage } },
    ...block(0, { type: 'thinking', thinking: '' }, { type: 'signature_delta', signature }),
    ...(call
      ? block(
          1,
          { type: 'tool_use', id: 'toolu_1', name: call[0], input: {} },
          { type: 'input_json_delta', partial_json: JSON.stringify(call[1]) },
        )
      : block(1, { type: 'text', text: '' }, { type: 'text_delta', text })),
    {
      type: 'message_delta',
      delta: { stop_reason: call ? 'tool_use' : 'end_turn' },
      usage: { output_tokens: 7 },
    },
    { type: 'message_stop' },
  ].map(event);
}

export const anthropicFails = (status, type, message, details) => (response) =>
  response.writeHead(status).end(JSON.stringify({ type: 'error', error: { type, message, details } }));

/** A stream of chat completions. `extra` goes into the first delta, `onCall` into the tool call, and the frames `before` come first. */
export function completes({ text, call, extra, onCall, usage, before = [] }) {
  const tool = call && { name: call[0], arguments: JSON.stringify(call[1]) };
  const delta = call
    ? { tool_calls: [{ index: 0, id: 'call_1', type: 'function', function: tool, ...onCall }] }
    : { content: text };
  return streams(
    ...before,
    chunk({ ...extra }),
    chunk(delta),
    chunk({}, call ? 'tool_calls' : 'stop', usage),
    'data: [DONE]\n\n',
  );
}

/** A model that calls the first tool once, and then answers. */
const turnOf = (tools, hasResult) =>
  tools?.length && !hasResult ? { call: [tools[0].name ?? tools[0].function.name, {}] } : { text: 'Done.' };

export function openAi(response, body) {
  const { model, tools = [], input, store } = body;
  const refuse = (message, status = 400, code = null) =>
    fails(status, { message, type: 'invalid_request_error', code })(response);
  if (model.startsWith('gpt-4.1'))
    return refuse(`The model \`${model}\` has been deprecated.`, 404, 'model_not_found');
  if (tools.length > 128)
    return refuse("Invalid 'tools': array too long. Expected an array with maximum length 128.");
  for (const { name, parameters } of tools.map((tool) => tool.function ?? tool)) {
    if (hasBranches(parameters) || parameters.type !== 'object')
      return refuse(
        `Invalid schema for function '${name}': schema must have type 'object' and not have 'oneOf'/'anyOf'/'allOf'/'enum'/'not' at the top level.`,
      );
    if (Object.values(parameters.properties ?? {}).some(({ type, items }) => type === 'array' && !items))
      return refuse(`Invalid schema for function '${name}': array schema missing items.`);
  }
  if (!input) {
    if (!tools.length || body.reasoning_effort === 'none') return completes({ text: 'Done.' })(response);
    return refuse(
      `Function tools with reasoning_effort are not supported for ${model} in /v1/chat/completions. To use function tools, use /v1/responses or set reasoning_effort to 'none'.`,
    );
  }
  if ('temperature' in body)
    return refuse("Unsupported parameter: 'temperature' is not supported with this model.");
  const isUnknown = ({ type, encrypted_content }) =>
    type === 'item_reference' || (type === 'reasoning' && !encrypted_content);
  if (store === false && input.some(isUnknown))
    return refuse('Items are not persisted when `store` is set to false.', 404);
  return responds(
    turnOf(
      tools,
      input.some(({ type }) => type === 'function_call_output'),
    ),
  )(response);
}

export function anthropic(response, { tools = [], messages }) {
  const refuse = (message) => anthropicFails(400, 'invalid_request_error', message)(response);
  const bad = tools.findIndex(({ input_schema }) => hasBranches(input_schema));
  if (bad >= 0)
    return refuse(
      `tools.${bad}.custom.input_schema: input_schema does not support oneOf, allOf, or anyOf at the top level`,
    );
  const calling = messages.find(({ content }) => content.some(({ type }) => type === 'tool_use'));
  if (calling && calling.content[0].signature !== 'signed')
    return refuse(
      'messages.1.content.0.type: Expected `thinking` or `redacted_thinking`, but found `tool_use`.',
    );
  return streams(...anthropicEvents(turnOf(tools, calling)))(response);
}

/** A signature that holds only after these very messages. A cache mark may move, and is not part of them. */
const signatureAfter = ({ system, tools, messages }, count = messages.length) =>
  createHash('sha256')
    .update(
      JSON.stringify([system, tools, messages.slice(0, count)], (name, value) =>
        name === 'cache_control' ? undefined : value,
      ),
    )
    .digest('hex');

/** Claude with thinking blocks that are bound to all before them. It makes `calls` in turn, and then answers. */
export const boundClaude =
  (calls, { canDrop = true } = {}) =>
  (response, body) => {
    const refuse = (message) => anthropicFails(400, 'invalid_request_error', message)(response);
    const binding = body.thinking?.block_binding;
    if (
      binding &&
      !(canDrop && response.req.headers['anthropic-beta']?.includes('thinking-binding-controls'))
    )
      return refuse('thinking.block_binding: Extra inputs are not permitted');
    const stale = body.messages.findIndex(
      ({ content: [{ signature }] }, at) => signature && signature !== signatureAfter(body, at),
    );
    if (stale >= 0 && binding?.prefix_mismatch_behavior !== 'drop_block')
      return refuse(
        `messages.${stale}.content.0: Invalid \`signature\` in \`thinking\` block. The block is bound to a different conversation.`,
      );
    const call = calls[body.messages.filter(({ role }) => role === 'assistant').length];
    return streams(...anthropicEvents({ call, text: 'Done.', signature: signatureAfter(body) }))(response);
  };

/** Azure OpenAI. A deployment that `reasons` is silent until it answers, unless it is asked for summaries. */
export const azure =
  ({ reasons = true, hasResponses = true, usage } = {}) =>
  (response, body) => {
    const refuse = (message, param) => fails(400, { message, param })(response);
    const sent = JSON.stringify(body);
    if (!body.input) {
      if (sent.includes('"type":"file"'))
        return refuse("Invalid Value: 'file'. This model does not support file content types.");
      return reasons ? undefined : completes({ text: 'Done.' })(response);
    }
    if (!hasResponses)
      return fails(404, {
        code: 'NotFound',
        message: 'Azure OpenAI Responses API is not enabled in this region.',
      })(response);
    if (reasons)
      return body.reasoning?.summary
        ? (usage ? responds({ text: 'Done.', usage }) : openAi)(response, body)
        : undefined;
    if (body.include) return refuse('Encrypted content is not supported with this model.', 'include');
    if (body.reasoning?.summary)
      return refuse("Unsupported parameter: 'reasoning.summary' is not supported with this model.");
    if (sent.includes('prompt_cache'))
      return refuse('prompt_cache_breakpoint is not supported on this model');
    return responds({ text: 'Done.' })(response);
  };

const DETAIL = { type: 'reasoning.text', format: 'anthropic-claude-v1', index: 0 };
const SEALED = { type: 'reasoning.encrypted', data: 'sealed', id: 'call_1', index: 0 };

/** OpenRouter wraps the error of the provider behind it. */
export const upstream = (code, error) => ({
  code,
  message: 'Provider returned error',
  metadata: { raw: JSON.stringify({ error }), provider_name: 'Acme' },
});

/** OpenRouter streams a block of reasoning in pieces, and needs it back whole. */
export function openRouter(response, { tools, messages }) {
  const calling = messages.find(({ tool_calls }) => tool_calls);
  const whole = [{ ...DETAIL, text: 'Let me look.', signature: 'signed' }, SEALED];
  if (calling && !isDeepStrictEqual(calling.reasoning_details, whole))
    return fails(400, upstream(400, { message: 'Function call is missing a thought_signature.' }))(response);
  const pieces = [
    { ...DETAIL, text: 'Let me', signature: '' },
    { ...DETAIL, text: ' look.' },
    { ...DETAIL, signature: 'signed' },
    SEALED,
  ];
  const before = pieces.map((piece) => chunk({ reasoning: piece.text, reasoning_details: [piece] }));
  return completes({ ...turnOf(tools, calling), before })(response);
}

export const geminiFails = (code, message, details) => (response) =>
  response
    .writeHead(code)
    .end(JSON.stringify([{ error: { code, message, status: 'INVALID_ARGUMENT', details } }]));

export function gemini(response, { tools, messages }) {
  const calling = messages.find(({ tool_calls }) => tool_calls);
  if (calling && calling.tool_calls[0].extra_content?.google?.thought_signature !== 'signed')
    return geminiFails(400, 'Function call is missing a thought_signature in functionCall parts.')(response);
  return completes({
    ...turnOf(tools, calling),
    onCall: { extra_content: { google: { thought_signature: 'signed' } } },
  })(response);
}

export const deepSeek =
  (reasoning) =>
  (response, { tools, messages }) => {
    const calling = messages.find(({ tool_calls }) => tool_calls);
    if (calling && calling.reasoning_content !== reasoning)
      return fails(400, {
        message: 'The `reasoning_content` in the thinking mode must be passed back to the API.',
      })(response);
    return completes({ ...turnOf(tools, calling), extra: { reasoning_content: reasoning } })(response);
  };

export const tokensIn = ({ messages, tools = [] }) => Math.ceil(JSON.stringify([messages, tools]).length / 4);

export function groq(response, body) {
  const { model, tools, messages, max_tokens = 0 } = body;
  const requested = tokensIn(body) + max_tokens;
  if (requested > 8000) {
    const message = `Request too large for model \`${model}\` in organization \`org_1\` service tier \`on_demand\` on tokens per minute (TPM): Limit 8000, Requested ${requested}, please reduce your message size and try again.`;
    return fails(413, { message, type: 'tokens', code: 'rate_limit_exceeded' })(response);
  }
  if (messages.some((message) => 'reasoning_content' in message))
    return fails(400, { message: "'messages.2' : property 'reasoning_content' is unsupported" })(response);
  return completes({
    ...turnOf(
      tools,
      messages.some(({ role }) => role === 'tool'),
    ),
    extra: { reasoning: 'Hm.' },
  })(response);
}

/**
 * Ollama drops messages from the front until the rest fits its context, but keeps the system prompt and the last one. If
 * those do not fit, it reads half a context of them. It answers either way, with `reply` to the messages that are left.
 * Behind a proxy, it shows neither its fingerprint nor its loaded models.
 */
export const ollamaWith =
  ({ context = 4096, isBehindProxy = false, reply = () => ({ text: 'Done.' }) } = {}) =>
  (response, body) => {
    if (response.req.url === '/api/ps')
      return response.end(JSON.stringify({ models: [{ name: 'm:latest', context_length: context }] }));
    const left = { ...body, messages: [...body.messages] };
    while (tokensIn(left) > context && left.messages.length > 2) left.messages.splice(1, 1);
    const isCut = tokensIn(left) > context;
    const usage = { prompt_tokens: isCut ? context / 2 + 2 : tokensIn(left), completion_tokens: 2 };
    const before = isBehindProxy ? [] : [frame({ system_fingerprint: 'fp_ollama', choices: [] })];
    return completes({ ...reply(isCut ? { messages: [] } : left), usage, before })(response);
  };

export const ollama = ollamaWith({ isBehindProxy: true });
