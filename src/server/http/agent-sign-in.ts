// Tells an MCP client how to sign in, by a `WWW-Authenticate` header (RFC 6750) and resource metadata (RFC 9728).

import type { OAuthOptions } from '../options.js';
import type { Router } from './router.js';

/** The metadata lies beside `/mcp`, because a host may pass on only the requests under the base path. */
const METADATA = '.well-known/oauth-protected-resource';

/**
 * The `WWW-Authenticate` header for a request to `/mcp` that was refused. Without `oauth` it names no metadata, so that
 * a client still looks for any that the host serves at the root of the site.
 */
export function challengeFor(request: Request, oauth: OAuthOptions | undefined): string {
  const parameters = [
    'realm="rte-ai-editor"',
    request.headers.has('authorization') && 'error="invalid_token"',
    oauth && `resource_metadata="${new URL(METADATA, oauth.resource).href}"`,
    oauth?.scopes?.length && `scope="${oauth.scopes.join(' ')}"`,
  ];
  return `Bearer ${parameters.filter(Boolean).join(', ')}`;
}

export function addMetadataRoute(
  router: Router,
  { resource, authorizationServers, scopes }: OAuthOptions,
): void {
  router.add(`/${METADATA}`, {
    GET: (c) =>
      c.json({
        resource,
        authorization_servers: authorizationServers,
        scopes_supported: scopes,
        bearer_methods_supported: ['header'],
      }),
  });
}
