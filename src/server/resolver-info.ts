import { defaultResolveAction } from '../protocol/demo-resolver.js';
import type { ServerResolver } from './resolver.js';

interface ResolverInfo {
  provider: string;
  model?: string;
  /** Whose keys it takes from a vault. */
  keyProvider?: string;
  /** `false`: it can answer only with a tenant's key. */
  isConfigured?: boolean;
  /** Rejects unless the provider answers and accepts the key. Spends no tokens. */
  probe?: (signal: AbortSignal) => Promise<void>;
}

/** Kept beside the resolvers, so that in public a resolver is a function and no more. */
const known = new WeakMap<ServerResolver, ResolverInfo>([[defaultResolveAction, { provider: 'demo' }]]);

export function withInfo<Resolver extends ServerResolver>(resolver: Resolver, info: ResolverInfo): Resolver {
  known.set(resolver, info);
  return resolver;
}

export function infoOf(resolver: ServerResolver): ResolverInfo {
  return known.get(resolver) ?? { provider: 'custom' };
}
