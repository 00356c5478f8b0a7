import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { httpUrl } from '../validate.js';
import type { FoundKey } from './vault.js';

export const allowedEndpoints = z
  .array(httpUrl.regex(/^\w+:\/\/(?:\*\.)?[^*]+$/, 'may have * only as the first label of its host'))
  .default([]);

/**
 * Whether a URL has the pattern's protocol, port and host, and a path at or below the pattern's. A host of
 * `*.example.com` matches any subdomain.
 */
function matches(url: URL, pattern: URL): boolean {
  const hostMatches = pattern.hostname.startsWith('*.')
    ? url.hostname.endsWith(pattern.hostname.slice(1))
    : url.hostname === pattern.hostname;
  const isBelow = `${url.pathname}/`.startsWith(pattern.pathname.replace(/\/*$/, '/'));
  // Encoded dots, slashes and percent signs, and semicolons, are refused. The remote server might read them
  // as `../` and leave the allowed path.
  const mayTraverse = /%2[ef]|%5c|%25|;/i.test(url.pathname);
  return (
    url.protocol === pattern.protocol && url.port === pattern.port && hostMatches && isBelow && !mayTraverse
  );
}

/**
 * Throws if a key names an endpoint that is not in `allowedEndpoints`. Otherwise anyone who can store a key
 * could make the server call any address that it can reach (server-side request forgery).
 */
export function assertEndpointsAllowed({ baseUrl, azureEndpoint }: FoundKey, patterns: string[]): void {
  for (const endpoint of [baseUrl, azureEndpoint]) {
    if (!endpoint || patterns.some((pattern) => matches(new URL(endpoint), new URL(pattern)))) continue;
    throw new RteError(
      'endpoint-not-allowed',
      `This key's endpoint at ${new URL(endpoint).host} is not among the server's "allowedEndpoints". Choose another, or have it added.`,
    );
  }
}
