// The types and option schema of response filters, which rewrite all text that the server sends for an AI
// request.

import { z } from 'zod';
import type { Caller } from '../resolver.js';
import { aFunction } from '../validate.js';

export type FilterFunction = (text: string, context: Caller & { mode: string }) => string | Promise<string>;

export interface Filter {
  /** The name under which the filter appears in the log. */
  name?: string;
  /** Returns the filtered text. It is called many times for one reply, also with parts of the reply. */
  apply: FilterFunction;
  /** Whether the request fails if `apply` throws. By default, the text passes unfiltered. */
  failClosed?: boolean;
  /**
   * The length of the longest text that the filter may match. A stream is held back by this many characters,
   * or until its end with `Infinity`. Default: 200.
   */
  longestMatch?: number;
}

/**
 * A filter for streamed text. `push` returns the filtered text that later input can no longer change, and
 * `end` returns the rest.
 */
export interface Stage {
  push(text: string): string | Promise<string>;
  end(): string | Promise<string>;
}

/**
 * The streaming stages of filters that bring their own, as `regexFilter` does. The key is the filter's
 * `apply` function, so the entry is still found if the host copies the filter object.
 */
export const builtInStages = new WeakMap<FilterFunction, (onMatch: () => void) => Stage[]>();

const filter = z.custom<Filter>((value) => {
  const { apply, longestMatch = 1 } = Object(value) as Partial<Filter>;
  return typeof apply === 'function' && longestMatch > 0;
}, 'expected a function, or { name, apply }');

const asFilter = aFunction<FilterFunction & Omit<Filter, 'apply'>>().transform((apply): Filter => ({
  ...apply,
  name: apply.name,
  apply,
}));

export const filters = z
  .array(z.union([asFilter, filter], 'expected a function, or { name, apply }'))
  .default([]);
