const SCHEMES = ['http:', 'https:', 'mailto:', 'tel:', 'sms:', 'ftp:'];

/** Stands in for an unknown base, to tell relative addresses from others. */
export const NOWHERE = 'https://base.invalid';

/** Nothing for an address that is malformed, or that would run script or open a local file. */
export function safeUrlOf(address: string, base = NOWHERE): URL | undefined {
  const url = URL.canParse(address, base) && new URL(address, base);
  return url && SCHEMES.includes(url.protocol) ? url : undefined;
}
