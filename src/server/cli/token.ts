import { createHash, timingSafeEqual } from 'node:crypto';

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Returns a function that finds the holder of the token in a request's `Authorization: Bearer TOKEN` header. */
export function tokenHolders<Holder>(holders: [token: string, holder: Holder][]) {
  const known = holders.map(([token, holder]) => ({ holder, expected: digest(token) }));
  return (request: Request): Holder | undefined => {
    const presented = digest(/^Bearer +(.+)$/i.exec(request.headers.get('authorization') ?? '')?.[1] ?? '');
    return known.find(({ expected }) => timingSafeEqual(presented, expected))?.holder;
  };
}
