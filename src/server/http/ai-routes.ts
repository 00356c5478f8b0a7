import type { Context } from 'hono';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { ToolData } from '../../protocol/types.js';
import { failureResponse } from '../errors.js';
import { toRequestFields } from '../request-fields.js';
import type { Emit, Notice } from '../resolver.js';
import { validate } from '../validate.js';
import { devKeyOf } from './dev-key.js';
import type { Env } from './env.js';
import { eventStream } from './event-stream.js';
import type { Parts } from './parts.js';
import { createRateLimit } from './rate-limit.js';
import { NO_STORE, type Router } from './router.js';

const APPROVAL = z.object({ id: z.string().max(100), approved: z.boolean() });

export function addAiRoutes(router: Router, { calls, approvals, store, limits, devMode }: Parts): void {
  const countRequest = createRateLimit(store, 'AI', limits.requestsPerMinute);

  /** The body is read last, so that a stranger or a runaway script costs next to nothing. */
  async function admit(c: Context<Env>) {
    calls.assertOpen();
    const caller = await router.callerOf(c);
    await countRequest(caller);
    const ownKey = devKeyOf(c, devMode);
    return { caller, ownKey, request: c.req.raw, fields: toRequestFields(await router.bodyOf(c)) };
  }

  router.add('/ai', {
    async POST(c) {
      const toolData: ToolData[] = [];
      const notices: Notice[] = [];
      const emit: Emit = ({ event, data }) => {
        if (event === 'notice') notices.push(data);
        else if (event === 'tool' && data.type === 'result') toolData.push(data);
      };
      const call = { ...(await admit(c)), signal: c.req.raw.signal, emit, isLive: false };
      return calls.run(call).then((response) => {
        const extras = { ...(toolData.length > 0 && { toolData }), ...(notices.length > 0 && { notices }) };
        return c.json({ ...response, ...extras }, 200, NO_STORE);
      }, failureResponse);
    },
  });

  router.add('/ai/stream', {
    async POST(c) {
      const admitted = await admit(c);
      return eventStream(c.req.raw, admitted.fields.mode, (signal, emit) =>
        calls.run({ ...admitted, signal, emit, isLive: true }),
      );
    },
  });

  router.add('/ai/approval', {
    async POST(c) {
      const caller = await router.callerOf(c);
      const { id, approved } = validate(APPROVAL, await router.bodyOf(c), 'invalid-request', 'the request');
      if (await approvals.answer(caller, id, approved)) return c.json({ id, approved }, 200, NO_STORE);
      throw new RteError(
        'approval-not-found',
        'That tool call no longer waits for you. Send the message again.',
      );
    },
  });
}
