import { defaultResolveAction } from '../protocol/demo-resolver.js';
import type { ServerResolver } from './resolver.js';

interface ResolverInfo {
  provider: string;
  model?: string;
  /** The provider name under which the resolver looks up keys in the vault, if that differs from `provider`. */
  keyProvider?: string;
  /** This is `false` if the resolver has no API key of its own, and so can answer only with a tenant's key. */
  isConfigured?: boolean;
  /**
   * Checks the provider without spending tokens. It rejects if the resolver is not configured, or if the provider
   * cannot be reached or answers with status 401 or 5xx.
   */
  probe?: (signal: AbortSignal) => Promise<void>;
}

/**
 * This information is kept in a map and not on each resolver, so that the public type of a resolver stays a plain
 * function.
 */
const known = new WeakMap<ServerResolver, ResolverInfo>([[defaultResolveAction, { provider: 'demo' }]]);

export function withInfo<Resolver extends ServerResolver>(resolver: Resolver, info: ResolverInfo): Resolver {
  known.set(resolver, info);
  return resolver;
}

export function infoOf(resolver: ServerResolver): ResolverInfo {
  return known.get(resolver) ?? { provider: 'custom' };
}
