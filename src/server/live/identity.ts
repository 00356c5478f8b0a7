import type { IncomingMessage } from 'node:http';
import { RteError } from '../../protocol/errors.js';
import { assertKnownSender, identify, unauthorized } from '../http/guards.js';
import type { User } from '../review/access.js';
import type { LiveServices } from './services.js';

/** The headers that browsers and proxies set, and that a page therefore cannot forge in an HTTP request. */
const RESERVED =
  /^(?:host|origin|referer|cookie2?|connection|upgrade|keep-alive|te|trailer|transfer-encoding|content-length|expect|via|forwarded|remote-user|(?:x-real|x-client|true-client)-ip|(?:sec|proxy|cf|x-forwarded|x-original|x-auth-request)-.*)$/;

/**
 * Makes the request that `authorize` gets. A browser cannot add headers to a WebSocket, so the page sends them in its
 * token. Those of the upgrade request win, because a proxy may have set them. Only `Authorization` is the page's, as
 * it is with `fetch`.
 */
function requestOf(incoming: IncomingMessage, given: Record<string, string>): Request {
  const { headers: sent, socket, url } = incoming;
  try {
    const headers = new Headers();
    for (const [name, values = []] of Object.entries(sent))
      for (const value of [values].flat()) headers.append(name, value);
    for (const [name, value] of Object.entries(given)) {
      // Some servers and proxies read an underscore as a hyphen.
      const plain = name.toLowerCase().replaceAll('_', '-');
      const isFree = plain === 'authorization' || !(RESERVED.test(plain) || Object.hasOwn(sent, plain));
      if (isFree) headers.set(name, value);
    }
    return new Request(`${'encrypted' in socket ? 'https' : 'http'}://${sent.host}${url}`, { headers });
  } catch {
    throw new RteError('invalid-request', 'A header of the page has a character that HTTP does not allow.');
  }
}

/** Returns the user of a WebSocket, after the same checks as a route makes. */
export async function userOf(
  incoming: IncomingMessage,
  headers: Record<string, string>,
  settings: LiveServices,
): Promise<User> {
  const request = requestOf(incoming, headers);
  assertKnownSender(request, incoming, settings);
  const user = await identify(request, incoming, settings.authorize);
  if (!user) throw unauthorized();
  return user;
}
