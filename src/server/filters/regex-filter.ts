// A response filter made of regular expressions. It also filters a stream, and holds back only the text that
// could still be part of a match.

import { z } from 'zod';
import { validate } from '../validate.js';
import { type Filter, type Stage, builtInStages } from './filter.js';
import { unfinishedMatch } from './unfinished-match.js';

/**
 * How many characters are kept after they have been passed on, so that lookbehinds in a pattern can still see
 * them.
 */
const CONTEXT = 1000;

const pattern = z
  .union([z.instanceof(RegExp), z.string()], 'expected a pattern')
  .transform((given, check) => {
    try {
      return new RegExp(given, `${typeof given === 'string' ? '' : given.flags.replace(/[gy]/g, '')}g`);
    } catch {
      check.addIssue('is not a valid regular expression');
      return z.NEVER;
    }
  });
export const regexRules = z.array(z.tuple([pattern, z.string()]));

interface Rule {
  /** The pattern with the global flag, to find the matches. */
  everywhere: RegExp;
  /** The pattern with the sticky flag, to replace the one match at a given index. */
  here: RegExp;
  /** Finds where a match may have started that later text could complete or change. */
  unfinished: RegExp;
  replacement: string;
}

/**
 * Returns a stage that applies one rule as the text arrives. It holds back only text that could still become
 * part of a match.
 */
function stageOf({ everywhere, here, unfinished, replacement }: Rule, onMatch: () => void): Stage {
  let text = '';
  /** The offset in `text` of the first character that has not been passed on. */
  let at = 0;

  /** Replaces the matches that start before the offset `settled`, and returns the text that is now final. */
  function passOn(known: string, settled: number): string {
    let passed = '';
    everywhere.lastIndex = at;
    for (const { index, 0: match } of known.matchAll(everywhere)) {
      if (index >= settled) break;
      here.lastIndex = index;
      // `replace` is run on the whole text, so that JavaScript itself expands `$1` and the like. The
      // replacement is then cut out of the result.
      const replaced = known.replace(here, replacement);
      passed += known.slice(at, index);
      at = index + match.length;
      passed += replaced.slice(index, replaced.length - (known.length - at));
      onMatch();
    }
    passed += known.slice(at, Math.max(at, settled));
    at = Math.max(at, settled);
    const forgotten = Math.max(0, at - CONTEXT);
    text = text.slice(forgotten);
    at -= forgotten;
    return passed;
  }

  return {
    push(piece) {
      text += piece;
      // A high surrogate at the end is half a character, and must wait for its other half.
      const known = text.replace(/[\ud800-\udbff]$/, '');
      unfinished.lastIndex = at;
      return passOn(known, unfinished.exec(known)?.index ?? at);
    },
    end: () => passOn(text, text.length + 1),
  };
}

/**
 * Returns a filter that applies the rules in order, each to all of its matches. A replacement may use `$1`
 * and `$<name>`.
 */
export function regexFilter(
  rules: [pattern: RegExp | string, replacement: string][],
  { name = 'regexFilter', failClosed }: Pick<Filter, 'name' | 'failClosed'> = {},
): Filter {
  const compiled = validate(regexRules, rules, 'invalid-option', 'the rules of regexFilter').map(
    ([everywhere, replacement]): Rule => ({
      everywhere,
      here: new RegExp(everywhere, everywhere.flags.replace('g', 'y')),
      unfinished: unfinishedMatch(everywhere),
      replacement,
    }),
  );
  const apply = (text: string) =>
    compiled.reduce((sofar, { everywhere, replacement }) => sofar.replace(everywhere, replacement), text);
  builtInStages.set(apply, (onMatch) => compiled.map((rule) => stageOf(rule, onMatch)));
  return { name, failClosed, apply };
}
