// Steps for `startProvider` that answer in each vendor's format, and refuse what that vendor refuses.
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
export function anthropicEvents({ text, call, usage = { input_tokens: 11 } }) {
  const block = (index, content_block, delta) => [
    { type: 'content_block_start', index, content_block },
    { type: 'content_block_delta', index, delta },
    { type: 'content_block_stop', index },
  ];
  return [
    { type: 'message_start', message: { id: 'm', usage } },
    ...block(0, { type: 'thinking', thinking: '' }, { type: 'signature_delta', signature: 'signed' }),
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

/** A stream of chat completions. `extra` goes into the first delta, and `onCall` into the tool call. */
export function completes({ text, call, extra, onCall, usage }) {
  const tool = call && { name: call[0], arguments: JSON.stringify(call[1]) };
  const delta = call
    ? { tool_calls: [{ index: 0, id: 'call_1', type: 'function', function: tool, ...onCall }] }
    : { content: text };
  return streams(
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

export const geminiFails = (code, message) => (response) =>
  response.writeHead(code).end(JSON.stringify([{ error: { code, message, status: 'INVALID_ARGUMENT' } }]));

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

/** It reads what fits its context of 4,096 tokens, or else half of that, and answers either way. */
export function ollama(response, body) {
  const usage = { prompt_tokens: tokensIn(body) > 4096 ? 2050 : tokensIn(body), completion_tokens: 2 };
  return completes({ text: 'Done.', usage })(response);
}
