import { z } from 'zod';
import type { Caller } from '../resolver.js';
import { aFunction } from '../validate.js';

export type FilterFunction = (text: string, context: Caller & { mode: string }) => string | Promise<string>;

export interface Filter {
  /** For the log. */
  name?: string;
  /** Called many times for one reply, also with parts of it. */
  apply: FilterFunction;
  /** Fail the request if `apply` throws. Default: the filter is skipped. */
  failClosed?: boolean;
  /** A stream is held back by this many characters. Default: 200. With `Infinity`, until its end. */
  longestMatch?: number;
}

/** One step for streamed text. It gives back the text that no later text can change. */
export interface Stage {
  push(text: string): string | Promise<string>;
  end(): string | Promise<string>;
}

/** The filters that know how to stream themselves, by their `apply`, which survives a spread. */
export const ownStages = new WeakMap<FilterFunction, (onMatch: () => void) => Stage[]>();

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
