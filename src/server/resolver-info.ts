import { defaultResolveAction } from '../protocol/demo-resolver.js';
import type { Resolver } from '../protocol/types.js';

export interface ResolverInfo {
  provider: string;
  model?: string;
  /** Rejects unless the provider answers and accepts the key. Spends no tokens. */
  probe?: (signal: AbortSignal) => Promise<void>;
}

/** Kept beside the resolvers, so that in public a resolver is a function and no more. */
const known = new WeakMap<Resolver, ResolverInfo>([[defaultResolveAction, { provider: 'demo' }]]);

export function withInfo(resolver: Resolver, info: ResolverInfo): Resolver {
  known.set(resolver, info);
  return resolver;
}

export function infoOf(resolver: Resolver): ResolverInfo {
  return known.get(resolver) ?? { provider: 'custom' };
}
