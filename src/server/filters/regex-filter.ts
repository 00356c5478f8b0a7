import { z } from 'zod';
import { validate } from '../validate.js';
import { type Filter, type Stage, ownStages } from './filter.js';
import { unfinishedMatch } from './unfinished-match.js';

/** Text that has been passed on is kept for this long, for a pattern that looks behind. */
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
  everywhere: RegExp;
  here: RegExp;
  unfinished: RegExp;
  replacement: string;
}

/** Replaces as the text arrives, and holds back only what could still become part of a match. */
function stageOf({ everywhere, here, unfinished, replacement }: Rule, onMatch: () => void): Stage {
  let text = '';
  /** Where the part of `text` starts that has not been passed on. */
  let at = 0;

  function passOn(known: string, settled: number): string {
    let passed = '';
    everywhere.lastIndex = at;
    for (const { index, 0: match } of known.matchAll(everywhere)) {
      if (index >= settled) break;
      here.lastIndex = index;
      // Replacing in place lets the engine fill in `$1` and the like.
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
      // Half of a character is not yet known.
      const known = text.replace(/[\ud800-\udbff]$/, '');
      unfinished.lastIndex = at;
      return passOn(known, unfinished.exec(known)?.index ?? at);
    },
    end: () => passOn(text, text.length + 1),
  };
}

/** Replaces every match of each pattern, in order. A replacement may use `$1` and `$<name>`. */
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
  ownStages.set(apply, (onMatch) => compiled.map((rule) => stageOf(rule, onMatch)));
  return { name, failClosed, apply };
}
