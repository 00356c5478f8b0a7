import type { Context } from 'hono';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { ToolData } from '../../protocol/types.js';
import { ROOM_FOR_ATTACHMENTS } from '../attachments.js';
import { failureResponse } from '../errors.js';
import { modelFor } from '../models.js';
import { toRequestFields } from '../request-fields.js';
import type { Emit, Notice } from '../resolver.js';
import { validate } from '../validate.js';
import { type FoundKey, foundKey } from '../vaults/vault.js';
import { isLocal } from './guards.js';
import type { Env, RouteServices } from './services.js';
import { eventStream } from './event-stream.js';
import { bodyTooLarge, readJsonBody } from './json-body.js';
import { createRateLimit } from './rate-limit.js';
import { NO_STORE, type Router } from './router.js';

/** The optional protocol features that this server supports. A page uses them only if `/ai/models` lists them. */
const FEATURES = ['compact', 'gzip', 'attachments', 'pictures'];
const APPROVAL = z.object({ id: z.string().max(100), approved: z.boolean() });

/** The endpoint, key and model that a developer's request brings in its headers, if any. */
function devKeyOf(c: Context<Env>, devMode: boolean): FoundKey | undefined {
  const [baseUrl, apiKey, model] = ['base-url', 'api-key', 'model'].map((name) =>
    c.req.header(`x-rte-ai-${name}`),
  );
  if (!baseUrl && !apiKey && !model) return undefined;
  if (!devMode || !isLocal(c.req.raw, c.env.incoming)) {
    throw new RteError(
      'dev-mode-only',
      'A request may bring its own endpoint or key only from this machine, and with "devMode" on.',
    );
  }
  return validate(
    foundKey,
    { baseUrl, apiKey, model, keyId: 'dev' },
    'invalid-request',
    'the X-Rte-Ai headers',
  );
}

export function addAiRoutes(router: Router, parts: RouteServices): void {
  const { calls, approvals, store, limits, devMode, models, keptTexts } = parts;
  const countRequest = createRateLimit(store, 'AI', limits.requestsPerMinute);

  /**
   * Reads the body. A request with attachments may be larger, and says so in its URL, because the limit must be known
   * before the body is read.
   */
  async function bodyOf(c: Context<Env>): Promise<unknown> {
    if (c.req.query('attachments') === undefined)
      return readJsonBody(c.req.raw, limits.bodyBytes, limits.unpackedBytes);
    const body = await readJsonBody(c.req.raw, limits.bodyBytes + ROOM_FOR_ATTACHMENTS);
    const rest = JSON.stringify({ ...(body as object), attachments: undefined, pictures: undefined });
    if (Buffer.byteLength(rest) > limits.bodyBytes) throw bodyTooLarge(limits.bodyBytes);
    return body;
  }

  /**
   * Authorises, rate-limits and validates a request. The body is read last, so that a refused request costs almost
   * nothing.
   */
  async function admit(c: Context<Env>) {
    calls.assertOpen();
    const caller = await router.callerOf(c);
    await countRequest(caller);
    const ownKey = devKeyOf(c, devMode);
    const body = await keptTexts.expand(caller, await bodyOf(c));
    const fields = toRequestFields(body);
    const model = modelFor(models, (body as { model?: unknown }).model);
    if (model) fields.model = model.id;
    return { caller, ownKey, request: c.req.raw, fields, resolver: model?.resolver ?? parts.resolver };
  }

  router.add('/ai/models', {
    async GET(c) {
      await router.callerOf(c);
      return c.json(
        { models: models.map(({ id, title }) => ({ id, title })), features: FEATURES },
        200,
        NO_STORE,
      );
    },
  });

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
