import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { httpUrl } from '../validate.js';
import type { FoundKey } from './vault.js';

export const allowedEndpoints = z
  .array(httpUrl.regex(/^\w+:\/\/(?:\*\.)?[^*]+$/, 'may have * only as the first label of its host'))
  .default([]);

function matches(url: URL, pattern: URL): boolean {
  const hostMatches = pattern.hostname.startsWith('*.')
    ? url.hostname.endsWith(pattern.hostname.slice(1))
    : url.hostname === pattern.hostname;
  const isBelow = `${url.pathname}/`.startsWith(pattern.pathname.replace(/\/*$/, '/'));
  // The server at the other end might decode these, and so leave the allowed path.
  const hidesSteps = /%2[ef]|%5c|%25|;/i.test(url.pathname);
  return (
    url.protocol === pattern.protocol && url.port === pattern.port && hostMatches && isBelow && !hidesSteps
  );
}

/** Without this, whoever may store a key could make the server call any address that it can reach. */
export function assertEndpointsAllowed({ baseUrl, azureEndpoint }: FoundKey, patterns: string[]): void {
  for (const endpoint of [baseUrl, azureEndpoint]) {
    if (!endpoint || patterns.some((pattern) => matches(new URL(endpoint), new URL(pattern)))) continue;
    throw new RteError(
      'endpoint-not-allowed',
      `This key's endpoint at ${new URL(endpoint).host} is not among the server's "allowedEndpoints". Choose another, or have it added.`,
    );
  }
}
