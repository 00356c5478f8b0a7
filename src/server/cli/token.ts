import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Caller } from '../resolver.js';

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Admits `Authorization: Bearer TOKEN` as the tenant whose token it is. Each address counts as a user. */
export function tokenAuthorizer(tokensByTenant: Record<string, string>) {
  const known = Object.entries(tokensByTenant).map(([tenantId, token]) => ({
    tenantId,
    expected: digest(token),
  }));
  return (request: Request, nodeRequest?: IncomingMessage): Caller | null => {
    const presented = digest(/^Bearer +(.+)$/i.exec(request.headers.get('authorization') ?? '')?.[1] ?? '');
    const tenantId = known.find(({ expected }) => timingSafeEqual(presented, expected))?.tenantId;
    return tenantId ? { tenantId, userId: nodeRequest?.socket.remoteAddress ?? 'unknown' } : null;
  };
}
