import { z } from 'zod';
import { isHttpUrl } from '../html/policy/urls.js';
import { RteError } from '../protocol/errors.js';

const MOST_PROBLEMS_SHOWN = 3;

function describe(issue: z.core.$ZodIssue): string {
  const problem = issue.message.replace(/^Invalid input: /, '').replace(/^./, (first) => first.toLowerCase());
  return issue.path.length ? `"${z.core.toDotPath(issue.path)}": ${problem}` : problem;
}

/** Checks a value from outside. The error names the wrong fields but never their values, which may be secret. */
export function validate<Output>(
  schema: z.ZodType<Output>,
  value: unknown,
  code: string,
  subject: string,
): Output {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.slice(0, MOST_PROBLEMS_SHOWN).map(describe);
  throw new RteError(code, `Check ${subject}: ${problems.join('; ')}.`);
}

/**
 * A schema for a list of at most `most` items. The length is checked before the items, because reporting a million
 * wrong items would take seconds.
 */
export const listOf = <Item extends z.ZodType>(item: Item, most: number) =>
  z.preprocess((list, context) => {
    if (Array.isArray(list) && list.length > most) context.addIssue(`expected at most ${most} items`);
    return list;
  }, z.array(item).max(most));

export const aFunction = <Fn>() =>
  z.custom<Fn>((value) => typeof value === 'function', 'expected a function');

/** A schema for an object that has these methods. The object is not copied, so its methods keep their `this`. */
export const withMethods = <Value>(...names: string[]) =>
  z.custom<Value>(
    (value) => names.every((name) => typeof Reflect.get(Object(value), name) === 'function'),
    `expected an object with ${names.join(', ')}`,
  );

/** A duration in milliseconds. `setTimeout` overflows above this maximum. */
export const milliseconds = z
  .int()
  .positive()
  .max(2 ** 31 - 1);

export const httpUrl = z
  .string()
  .trim()
  .refine((text) => {
    const url = URL.parse(text);
    return url && isHttpUrl(url) && !url.username && !url.password;
  }, 'expected a URL that starts with http:// or https:// and holds no password');

/**
 * An API key or token, in printable ASCII. With other characters in a header, `fetch` may throw an error that quotes
 * the secret.
 */
export const secret = z
  .string()
  .trim()
  .regex(/^[!-~]*$/, 'holds a space or an unusual character, so copy it again');
