import { RteError } from './errors.js';
import { TARGETS } from './operations.js';
import type { AiResponse } from './types.js';

type Fields = Record<string, unknown>;

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isText = (value: unknown) => typeof value === 'string';
const isTextOrAbsent = (value: unknown) => value == null || isText(value);
const listOf = (isItem: (item: Fields) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every((item) => isFields(item) && isItem(item));
const areReasons = listOf(({ reason }) => isText(reason));
const oneOf = (values: readonly string[]): Rule => [
  (value) => values.includes(value as string),
  `one of ${values.join(', ')}`,
];

type Rule = [holds: (value: unknown) => boolean, expected: string];

const RULES: Record<string, Rule> = {
  result: [isText, 'a string'],
  reason: [isText, 'a string'],
  message: [isText, 'a string'],
  finishReason: [isText, 'a string'],
  autoRun: [(value) => typeof value === 'boolean', 'true or false'],
  format: oneOf(['text', 'markdown', 'html']),
  target: oneOf(TARGETS),
  usage: [isFields, '{ inputTokens, outputTokens }'],
  segments: [
    listOf(
      ({ id, text, reason, reasons, group }) =>
        isText(id) &&
        isText(text) &&
        isTextOrAbsent(reason) &&
        isTextOrAbsent(group) &&
        areReasons(reasons ?? []),
    ),
    'a list of { id, text }',
  ],
  insertions: [
    listOf(
      ({ after, before, text, reason, group }) =>
        isText(text) && [after, before, reason, group].every(isTextOrAbsent),
    ),
    'a list of { after, text }',
  ],
  operations: [listOf(({ type }) => isText(type)), 'a list of { type }'],
};

export function invalidReply(problem: string): RteError {
  return new RteError('invalid-reply', `The reply could not be used: ${problem}. Try again.`);
}

export function emptyReply(): RteError {
  return new RteError('empty-reply', 'The reply was empty. Try again.');
}

/** Checks the shape of whatever a resolver returned. A field that is `null` counts as absent. */
export function toResponse(reply: unknown): AiResponse {
  if (reply == null) throw emptyReply();
  if (typeof reply === 'string') return { result: reply };
  if (!isFields(reply)) {
    throw invalidReply(
      `it is ${Array.isArray(reply) ? 'a list' : `a ${typeof reply}`}, not text or a response`,
    );
  }
  const fields = Object.entries(reply).filter(([, value]) => value != null);
  for (const [name, value] of fields) {
    const rule = Object.hasOwn(RULES, name) ? RULES[name] : undefined;
    if (rule && !rule[0](value)) throw invalidReply(`"${name}" must be ${rule[1]}`);
  }
  return Object.fromEntries(fields);
}

const UNFINISHED: Record<string, string> = {
  length: 'The reply reached the length limit before it was finished. Try again with less text.',
  'content-filter': 'The model declined to answer. Try again with other wording.',
};

export function incompleteReply(finishReason: string): RteError {
  const known = Object.hasOwn(UNFINISHED, finishReason) ? UNFINISHED[finishReason] : undefined;
  return new RteError('incomplete-reply', known ?? `The reply ended early (${finishReason}). Try again.`);
}

/** Throws if the response was cut short, or has no text, edit or operation. */
export function assertUsable(response: AiResponse): void {
  const { finishReason, result, message, segments, insertions, operations } = response;
  if (finishReason && finishReason !== 'stop') throw incompleteReply(finishReason);
  if (!result?.trim() && !message?.trim() && !segments && !insertions && !operations?.length)
    throw emptyReply();
}

/** The text of a response that is shown as the answer in a chat. */
export const answerIn = ({ message, result, reason }: AiResponse) => message ?? result ?? reason ?? '';

/**
 * Adapts a response for the chat: a `result` with no `message` or `target` is the answer, and not a new version of the
 * document.
 */
export const asChatResponse = (response: AiResponse): AiResponse =>
  response.message || response.target ? response : { ...response, result: '', message: answerIn(response) };
