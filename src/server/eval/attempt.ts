// Runs one eval task on a headless document, the way the page would run it.

import type { Change } from '../../edits/changes/change.js';
import { messageOf } from '../../protocol/errors.js';
import { asChatResponse, toResponse } from '../../protocol/response.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import { openSession } from '../documents/open-session.js';
import { isBadReply } from '../errors.js';
import type { Outcome } from './judge.js';
import { type Case, selectionIn } from './task.js';

/**
 * Sends a task to a resolver, accepts every suggestion in the response but its comments, and returns the resulting
 * document. `isAccepted` can hold some suggestions back.
 */
export async function attempt(
  task: Case,
  resolve: (request: RequestFields) => unknown,
  isAccepted: (change: Change) => boolean = () => true,
): Promise<Outcome> {
  const session = await openSession({ html: task.html });
  const selection = selectionIn(session.review.running.reader.read().blocks, task.select);
  const mode = task.chat ? 'chat' : 'rewrite';
  const question = session.ask({ id: mode, title: mode }, task.chat ?? task.ask ?? '', selection);
  let response: AiResponse | undefined;
  try {
    response = toResponse(await resolve(question.fields));
    if (task.chat) response = asChatResponse(response);
    // Comments are left out, because Accept all does not touch them.
    const operations = response.operations?.filter(({ type }) => type !== 'add-comment');
    const changes = await question.changesOf({ ...response, operations });
    const agreed = question.track(changes.filter((change) => isAccepted(change)));
    session.queue.accept(session.queue.add(agreed, { actionId: mode }));
    return { html: session.value, message: response.message };
  } catch (thrown) {
    if (!response && !isBadReply(thrown)) throw thrown;
    return { html: session.value, error: messageOf(thrown) };
  } finally {
    session.close();
  }
}
