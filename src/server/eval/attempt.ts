// Runs one eval task on a headless document, the way the page would run it.

import type { Change } from '../../edits/changes/change.js';
import type { Block, BlockRange } from '../../edits/document/block.js';
import { textFieldsOf } from '../../edits/document/request-facts.js';
import { OPERATIONS } from '../../replies/operations/index.js';
import { HeadlessDocument } from '../../headless/document.js';
import { RteError, messageOf } from '../../protocol/errors.js';
import { asChatResponse, toResponse } from '../../protocol/response.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import type { Outcome } from './judge.js';
import { type Case, locate } from './task.js';

/**
 * The error codes that are the model's own fault, and count as its result. Any other error, such as a
 * rejected key, says nothing about the model and stops the run.
 */
const BAD_REPLIES = ['invalid-reply', 'empty-reply', 'incomplete-reply'];

/**
 * Returns the block ranges of the text that a task's `select` names. There are none if it selects nothing.
 */
export function selectionIn(blocks: Pick<Block, 'text'>[], select: string | undefined): BlockRange[] {
  if (!select) return [];
  const [from, to] = locate(blocks.map(({ text }) => text).join('\n'), select);
  let next = 0;
  return blocks.flatMap(({ text }, block) => {
    const start = next;
    next += text.length + 1;
    const range = { block, from: Math.max(0, from - start), to: Math.min(text.length, to - start) };
    return range.from < range.to ? [range] : [];
  });
}

/**
 * Builds the request that the page would send. Only `snapshot.rangeHTML` is left empty, because it needs an
 * editor and no prompt uses it.
 */
function requestFor({ chat, ask }: Case, document: HeadlessDocument, selection: BlockRange[]): RequestFields {
  const mode = chat ? 'chat' : 'rewrite';
  return {
    actionId: mode,
    mode,
    ...textFieldsOf(document.capture(selection), () => ''),
    ...document.describe(selection),
    prompt: chat ?? ask ?? '',
    language: '',
    messages: [],
    contract: { operations: [...OPERATIONS] },
  };
}

/**
 * Sends a task to a resolver, accepts every suggestion in the response but its comments, and returns the resulting
 * document. `isAccepted` can hold some suggestions back.
 */
export async function attempt(
  task: Case,
  resolve: (request: RequestFields) => unknown,
  isAccepted: (change: Change) => boolean = () => true,
): Promise<Outcome> {
  const document = new HeadlessDocument(task.html);
  const selection = selectionIn(document.capture().blocks, task.select);
  const request = requestFor(task, document, selection);
  let response: AiResponse | undefined;
  try {
    response = toResponse(await resolve(request));
    if (task.chat) response = asChatResponse(response);
    // Comments are left out, because Accept all does not touch them.
    const operations = response.operations?.filter(({ type }) => type !== 'add-comment');
    for (const live of await document.propose({ ...response, operations }, selection, request.prompt))
      if (isAccepted(live.change)) document.accept(live);
    return { html: document.html, message: response.message };
  } catch (thrown) {
    if (!response && !(thrown instanceof RteError && BAD_REPLIES.includes(thrown.code))) throw thrown;
    return { html: document.html, error: messageOf(thrown) };
  }
}
