import type { Usage } from './types.js';

/** Adds the token counts in `more` to `sum`. A count that neither has stays absent, and does not become 0. */
export function addUsage(sum: Usage, more: Usage = {}): void {
  for (const name of ['inputTokens', 'outputTokens', 'cachedInputTokens', 'cacheWriteTokens'] as const) {
    if (more[name] !== undefined) sum[name] = (sum[name] ?? 0) + more[name];
  }
}
