import type { Warning } from '../../protocol/types.js';
import type { Change } from '../changes/change.js';
import { wordsOf } from '../changes/diff-parts.js';
import { effectOf } from '../changes/kinds.js';
import { readable } from '../document/block.js';
import { attributesOf } from '../document/style.js';

const anyWord = (words: string) =>
  `(?<![\\p{L}\\p{N}'’])(?:${words.trim().split(/\s+/).join('|')})(?![\\p{L}\\p{N}])`;

const DIGITS = /(?:(?<![\p{L}\p{N}])[-−])?\p{Nd}+(?:[.,:/'’\u00a0\u202f]\p{Nd}+)*|[\p{No}\p{Sc}%‰]/gu;
const UNITS = anyWord(`
  [kmcµn]?m [kmµ]?g [mc]?l [kmgt]b [kmg]?wh? mi ft lbs? oz mph °[cf] [ap]\\.?m usd eur gbp chf jpy percent prozent
  dollars? euros? pounds? cents? seconds? minutes? hours? days? weeks? months? years? miles? metres? meters? kilos?
  sekunden? minuten? stunden? tage?n? wochen? monate?n? jahre?n?`);
const UNIT_AFTER_NUMBER = new RegExp(`(?<=\\p{Nd}\\s)${UNITS}|(?<=\\p{Nd})\\p{L}{1,3}(?!\\p{L})`, 'giu');
// "One", "ein" and a lower-case "may" are far more often something else.
const NUMBER_WORDS = new RegExp(
  anyWord(`
  zero two three four five six seven eight nine ten eleven twelve (?:thir|four|fif|six|seven|eigh|nine)teen
  (?:twen|thir|for|fif|six|seven|eigh|nine)ty hundred thousand (?:m|b|tr)illion(?:en)? dozen half twice
  zwei drei vier fünf sechs sieben acht neun zehn elf zwölf hundert tausend milliarden?
  january? february? march märz april (?<=\\d\\.?\\s)ma[yi] ma[yi](?=\\s\\d) jun[ei] jul[yi] august
  september o[ck]tober november de[cz]ember (?:mon|tues|wednes|thurs|fri|satur|sun)day
  (?:mon|diens|donners|frei|sams|sonn)tag mittwoch today tomorrow yesterday`),
  'giu',
);
const ADDRESS =
  /(?:\b[a-z]{2,10}:\/\/|\bwww\.)[^\s<>"“”]*[^\s<>"“”.,;:!?)\]]|(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+|(?<![\w.-])(?:[a-z\d-]+\.)+(?:com|org|net|edu|gov|io|dev|app|info|de|uk|eu|fr|ch)\b(?:\/[^\s<>"“”]*[\w/])?/g;
const NEGATION = new RegExp(
  anyWord(`
  not no never none nobody nothing nowhere neither nor without cannot \\p{L}+n['’]t
  (?:do|does|did|is|are|was|were|has|have|had|could|would|should)nt cant wont
  nicht nichts nie niemals niemand kein(?:e[mnrs]?)? weder ohne`),
  'giu',
);

interface Check {
  code: Warning['code'];
  subject: string;
  find(text: string): string[];
  /** Items with the same key mean the same. */
  key(item: string): string;
}

const all = (text: string, pattern: RegExp) => text.match(pattern) ?? [];

const NUMBERS: Check = {
  code: 'number-changed',
  subject: 'A number, date or amount',
  find: (text) => {
    const prose = text.replace(ADDRESS, ' ');
    return [DIGITS, UNIT_AFTER_NUMBER, NUMBER_WORDS].flatMap((pattern) => all(prose, pattern));
  },
  // Grouping thousands, or putting a unit in the plural, changes no amount.
  key: (item) => item.toLowerCase().replace(/[,'’\u00a0\u202f](?=\d{3}(?!\d))|(?<=\p{L}{3})s$/gu, ''),
};
/** Across languages only digits compare, and separators differ. */
const TRANSLATED_NUMBERS: Check = {
  ...NUMBERS,
  find: (text) => all(text.replace(ADDRESS, ' ').replace(/(?<=\d)[.,'’\s](?=\d{3}(?!\d))/g, ''), /\d+/g),
};
const ADDRESSES: Check = {
  code: 'url-changed',
  subject: 'A link or address',
  find: (text) => all(text, ADDRESS),
  key: (item) => item,
};
const NEGATIONS: Check = {
  code: 'negation-changed',
  subject: 'A negation',
  find: (text) => all(text, NEGATION),
  key: () => 'not',
};

/** The items of `some` that `others` has no match for, counting repeats. */
function unmatched(some: string[], others: string[], { key }: Check): string[] {
  const left = others.map(key);
  return some.filter((item) => {
    const at = left.indexOf(key(item));
    if (at >= 0) left.splice(at, 1);
    return at < 0;
  });
}

function warningFor(check: Check, old: string[], next: string[]): Warning[] {
  const list = (items: string[]) =>
    items
      .slice(0, 3)
      .map((item) => `“${item}”`)
      .join(', ') + (items.length > 3 ? ', …' : '');
  const [gone, added] = [list(unmatched(old, next, check)), list(unmatched(next, old, check))];
  if (!gone && !added) return [];
  const [verb, detail] =
    gone && added ? ['changes', `${gone} → ${added}`] : gone ? ['is removed', gone] : ['is added', added];
  return [{ code: check.code, message: `${check.subject} ${verb}: ${detail}.`, detail }];
}

/** Links that a reply brings along. Their address is not in the words, so nobody would see it. */
function newLinks({ spans, edits }: Change): string[] {
  const linksIn = (runs: { style: string }[]) =>
    runs.map(({ style }) => attributesOf(style).linkHref).filter((href) => typeof href === 'string');
  const known = linksIn(spans.flatMap((span) => span.runs));
  const written = linksIn(edits.flatMap((edit) => effectOf(edit).replaces?.runs ?? []));
  return [...new Set(written)].filter((href) => !known.includes(href));
}

/** Warns of changes to facts. Words are known in English and German; digits and addresses in any language. */
export function meaningWarnings(change: Change, isTranslation = false): Warning[] {
  const { original, text } = wordsOf(change);
  if (!original) return [];
  // An amount or an address can reach beyond the words that change.
  const lead = /(?:\S+\s)?\S*$/.exec(readable(change.spans[0]!.prefix))![0];
  const trail = /^\S*(?:\s\S+)?/.exec(readable(change.spans.at(-1)!.suffix))![0];
  const checks = isTranslation ? [TRANSLATED_NUMBERS, ADDRESSES] : [NUMBERS, ADDRESSES, NEGATIONS];
  return checks.flatMap((check) => {
    const hidden = check === ADDRESSES && change.styled ? newLinks(change) : [];
    return warningFor(check, check.find(lead + original + trail), [
      ...check.find(lead + text + trail),
      ...hidden,
    ]);
  });
}
