import type { Usage } from './types.js';

/** A count that nobody gave stays absent. */
export function addUsage(sum: Usage, more: Usage = {}): void {
  for (const name of ['inputTokens', 'outputTokens', 'cachedInputTokens', 'cacheWriteTokens'] as const) {
    if (more[name] !== undefined) sum[name] = (sum[name] ?? 0) + more[name];
  }
}
