import { z } from 'zod';
import type { Meter } from './costs/meter.js';
import { type ToolServices, type ToolUse, Toolbox } from './mcp/toolbox.js';
import type { Emit, ServerRequest, ServerResolver } from './resolver.js';
import { validate } from './validate.js';
import { type KeySources, keyLookup } from './vaults/key-lookup.js';
import type { FoundKey } from './vaults/vault.js';

export interface Call extends ToolUse {
  request: Request;
  resolver: ServerResolver;
  /** In `devMode`, the key that the request brought. */
  ownKey?: FoundKey;
}

export type RequestServices = ToolServices & KeySources;

const TOOL_DATA = z.object({
  type: z.enum(['notification', 'result']),
  toolName: z.string().min(1),
  data: z.unknown(),
  attributes: z.record(z.string(), z.unknown()).optional(),
});

/**
 * The property under which a request holds its cost meter. It is a symbol, so it survives when a host's resolver copies
 * the request with `...`, and is left out of JSON.
 */
export const METER = Symbol('meter');
/** The property that holds the function with which a built-in resolver sends notices and progress to the page. */
export const EMIT = Symbol('emit');
/**
 * The property that holds the validated fields, and the resolver that the server called with them. A built-in resolver
 * skips validation only if it is that resolver, since a host's wrapper may have changed the request.
 */
export const CHECKED = Symbol('checked');
export type MeteredRequest = ServerRequest & {
  [METER]: Meter;
  [EMIT]: Emit;
  [CHECKED]: Pick<Call, 'fields' | 'resolver'>;
};

/** Builds the request object that is passed to the resolver. */
export function serverRequest(call: Call, services: RequestServices, meter: Meter): MeteredRequest {
  const { fields, caller, signal, emit, request, ownKey } = call;
  const lookUp = keyLookup(services, caller, { request, mode: fields.mode });
  return {
    ...fields,
    ...caller,
    signal,
    [METER]: meter,
    [EMIT]: emit,
    [CHECKED]: { fields, resolver: call.resolver },
    tools: new Toolbox(services, call),
    async getKey(provider) {
      const key = ownKey ?? (await lookUp(provider));
      if (key) meter.payer.keyId = key.keyId;
      return key;
    },
    onDelta(data: unknown) {
      if (data && typeof data === 'string') emit({ event: 'delta', data });
    },
    onToolData(toolData) {
      const checked = validate(TOOL_DATA, toolData, 'resolver-failed', 'what "onToolData" is given');
      emit({
        event: 'tool',
        data: { ...checked, attributes: checked.attributes ?? fields.attributes ?? {} },
      });
    },
  };
}
