import { RteError } from '../protocol/errors.js';
import { untilAborted } from './abort.js';
import { toPublicError } from './errors.js';
import { toRequestFields } from './request-fields.js';
import { infoOf } from './resolver-info.js';
import { NO_TOOLS, type ServerResolver } from './resolver.js';

const PROBE_TIMEOUT = 3000;
/** `/health` needs no authorisation, so the provider is probed at most once in this many milliseconds. */
const PROBE_INTERVAL = 5000;

/** The user and callbacks of a probe's request, which has no real user and no page to stream to. */
const PROBE_CALLER = {
  tenantId: '',
  userId: '',
  tools: NO_TOOLS,
  getKey: () => Promise.resolve(undefined),
  onDelta() {},
  onToolData() {},
};

interface ProbeResult {
  ok: boolean;
  latencyMs: number;
  code?: string;
  message?: string;
}

async function probe(resolver: ServerResolver): Promise<ProbeResult> {
  const started = performance.now();
  const latencyMs = () => Math.round(performance.now() - started);
  const stop = new AbortController();
  const timer = setTimeout(
    () => stop.abort(new RteError('provider-timeout', 'The AI provider did not answer within 3 seconds.')),
    PROBE_TIMEOUT,
  );
  // A custom resolver has no `probe` function, so it is tested with a tiny real request.
  const askResolver = (signal: AbortSignal) =>
    resolver({ ...toRequestFields({ mode: 'proofread', source: 'OK' }), ...PROBE_CALLER, signal });
  try {
    await untilAborted<unknown>(stop.signal, () => (infoOf(resolver).probe ?? askResolver)(stop.signal));
    return { ok: true, latencyMs: latencyMs() };
  } catch (thrown) {
    const { code, message } = toPublicError(thrown, 'resolver-failed', 'The resolver');
    return { ok: false, latencyMs: latencyMs(), code, message };
  } finally {
    clearTimeout(timer);
  }
}

/** Returns a function that says whether the resolver's provider answers. */
export function createProbe(resolver: ServerResolver): () => Promise<ProbeResult> {
  let latest: { at: number; result: Promise<ProbeResult> } | undefined;
  return () => {
    const at = Date.now();
    if (!latest || at - latest.at >= PROBE_INTERVAL) latest = { at, result: probe(resolver) };
    return latest.result;
  };
}
