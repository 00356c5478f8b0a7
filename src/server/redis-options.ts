// These options are not in `redis-link.ts`, so that our public types do not depend on the optional package `redis`.
import { z } from 'zod';

export interface RedisOptions {
  /** A `redis://` or `rediss://` URL, with the password if there is one. */
  url: string;
  /** The prefix of every Redis key. Default: `rte-ai:`. */
  prefix?: string;
}

export const redisUrl = z
  .string()
  .trim()
  .refine((text) => {
    const url = URL.parse(text);
    return url && /^rediss?:$/.test(url.protocol) && url.hostname && /^\/?\d*$/.test(url.pathname);
  }, 'expected a URL such as redis://localhost:6379');

export const redisOptions = { url: redisUrl, prefix: z.string().default('rte-ai:') };
