// Ollama cuts a prompt that exceeds its context without saying so. Only its own API tells how large that context is.

import { z } from 'zod';
import type { Connection } from './connection.js';

/** For how many milliseconds Ollama's answer is reused. */
const ASK_AGAIN_AFTER = 60_000;
const TIMEOUT = 2000;

const loadedModels = z.object({
  models: z.array(
    z.object({ name: z.string(), context_length: z.int().positive().optional().catch(undefined) }),
  ),
});

const withTag = (model: string) => (/:[^/]*$/.test(model) ? model : `${model}:latest`).toLowerCase();

/**
 * Returns `Connection.contextOf` for a server that may be Ollama. No other server is asked anything. Ollama is asked
 * only once a reply has begun, because it lists a model only while that is loaded.
 */
export function ollamaContext(
  root: string,
  model: string,
  headers: Record<string, string>,
  send: typeof fetch | undefined,
): Connection['contextOf'] {
  async function ask(): Promise<number | undefined> {
    const init = { headers, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT) } as const;
    const response = await (send ?? fetch)(`${root.replace(/\/v1$/, '')}/api/ps`, init);
    const { models } = loadedModels.parse(await response.json());
    return models.find(({ name }) => withTag(name) === withTag(model))?.context_length;
  }

  let last: { context: Promise<number | undefined>; until: number } | undefined;
  return (event) => {
    if ((event as { system_fingerprint?: unknown } | null)?.system_fingerprint !== 'fp_ollama') return;
    // A proxy may not pass this route on, and older versions do not state the context. It then stays unknown.
    if (!last || last.until < Date.now())
      last = { context: ask().catch(() => undefined), until: Date.now() + ASK_AGAIN_AFTER };
    return last.context;
  };
}
