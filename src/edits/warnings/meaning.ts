import { REFERENCE } from '../../html/numbering-attributes.js';
import type { Warning } from '../../protocol/types.js';
import { type Change, effectsOf } from '../changes/change.js';
import { wordsOf } from '../changes/diff-parts.js';
import { type Run, readable, sliceRuns } from '../document/block.js';
import type { GeneralHtmlValue } from '../document/general-html.js';
import { type Style, attributesOf, linkOf } from '../document/style.js';

/** Builds a pattern that matches any of some space-separated alternatives as a whole word. */
const anyWord = (words: string) =>
  `(?<![\\p{L}\\p{N}'’])(?:${words.trim().split(/\s+/).join('|')})(?![\\p{L}\\p{N}])`;

const DIGITS = /(?:(?<![\p{L}\p{N}])[-−–])?\p{Nd}+(?:[.,:/'’\u00a0\u202f]\p{Nd}+)*|[\p{No}\p{Sc}%‰]/gu;
const UNITS = anyWord(`
  [kmcµn]?m [kmµ]?g [mc]?l [kmgt]b [kmg]?wh? mi ft lbs? oz mph °[cf] [ap]\\.?m usd eur gbp chf jpy percent prozent
  dollars? euros? pounds? cents? seconds? minutes? hours? days? weeks? months? years? miles? metres? meters? kilos?
  sekunden? minuten? stunden? tage?n? wochen? monate?n? jahre?n?`);
/** Matches a unit symbol after a number. It is case-sensitive, because mA is not MA, and Gb is not GB. */
const SYMBOL =
  /(?<=\p{Nd}\s?)[pnµumcdhkKMGTP]?(?:[AVWJNFCKΩ]h?|[bB](?:it|ps)?|Hz|Pa|iB|[mgls])(?![\p{L}\p{N}])/gu;
const UNIT_AFTER_NUMBER = new RegExp(`(?<=\\p{Nd}\\s)${UNITS}|(?<=\\p{Nd})\\p{L}{1,3}(?!\\p{L})`, 'giu');
// "One" and "ein" are left out, and "may" counts only beside a number, because these words usually mean
// something else.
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

/** One kind of fact, such as numbers or negations, that is compared between the old and the new text. */
interface Check {
  code: Warning['code'];
  subject: string;
  find(text: string): string[];
  /** Normalises an item, so that two spellings of the same fact compare as equal. */
  key(item: string): string;
  /** Set if the order of the items matters too, as in "from 10 to 20" and "from 20 to 10". */
  isOrdered?: boolean;
}

const all = (text: string, pattern: RegExp) => text.match(pattern) ?? [];

const ENGLISH = new RegExp(anyWord('the an of and to is it are was for with that on at we'), 'giu');
const DECIMAL_COMMA = new RegExp(
  anyWord(
    'der die das und ist sind ein eine nicht mit für von wir es le la les et est de des el los y un una het een',
  ),
  'giu',
);

/**
 * Guesses the thousands separator from the language of the surrounding words, or returns '' if that is unclear.
 * In German, "1,250" means 1.25.
 */
function groupingIn(context: string): string {
  const lead = all(context, ENGLISH).length - all(context, DECIMAL_COMMA).length;
  return lead > 0 ? ',' : lead < 0 ? '.' : '';
}

function numbersIn(context: string): Check {
  const grouping = new RegExp(`[${groupingIn(context)}'’\u00a0\u202f](?=\\d{3}(?!\\d))`, 'g');
  return {
    code: 'number-changed',
    subject: 'A number, date or amount',
    find(text) {
      const prose = text.replace(ADDRESS, ' ');
      const rest = prose.replace(SYMBOL, '');
      return [
        ...all(prose, DIGITS),
        ...all(prose, SYMBOL),
        ...all(rest, UNIT_AFTER_NUMBER),
        ...all(rest, NUMBER_WORDS),
      ];
    },
    // A thousands separator, a different minus sign or a plural unit does not change an amount.
    key: (item) =>
      /^\p{L}{1,2}$|^.(?:Hz|Pa|iB|.h)$/u.test(item)
        ? item
        : item
            .toLowerCase()
            .replace(/(?<=\p{L}{3})s$/u, '')
            .replace(grouping, '')
            .replace(/^[−–]/, '-'),
    isOrdered: true,
  };
}
/**
 * The check of numbers for translations. It compares only digits, because number words and separators differ
 * between languages.
 */
const TRANSLATED_NUMBERS: Check = {
  ...numbersIn(''),
  isOrdered: false,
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

/** The items of `some` that have no counterpart in `others`. Each item of `others` can match only once. */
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

/** A cross-reference stays within the document, and its text tells where it leads. */
const isCrossReference = (style: Style) =>
  !!linkOf(style)?.startsWith('#') &&
  !!(attributesOf(style).htmlA as GeneralHtmlValue | undefined)?.attributes?.[REFERENCE];

/**
 * Warns of links that a change adds, retargets or unlinks. A URL is not part of the text, so a reviewer would
 * not see it otherwise.
 */
function linkWarnings(change: Change): Warning[] {
  const linksIn = (runs: Run[]) =>
    runs.flatMap(({ style }) => (isCrossReference(style) ? [] : (linkOf(style) ?? [])));
  const effects = effectsOf(change);
  const known = linksIn(change.spans.flatMap(({ runs, loose }) => (loose ? [] : runs)));
  const written = effects.flatMap(({ replaces, adds, sources = [] }) => [
    ...sources,
    ...linksIn(replaces?.runs ?? []),
    ...(adds?.blocks ?? []).flatMap(({ runs, texts = [] }) => linksIn([...runs, ...texts.flat()])),
  ]);
  const formatted = effects.flatMap(({ span, formats }) => {
    const { linkHref } = formats?.attributes ?? {};
    return linkHref === undefined
      ? []
      : [{ old: linksIn(sliceRuns(change.spans[span]!.runs, formats!.from, formats!.to)), href: linkHref }];
  });
  const old = [...new Set(formatted.flatMap((link) => link.old))];
  const added = formatted.map(({ href }) => href).filter((href) => typeof href === 'string');
  return warningFor(ADDRESSES, old, [
    ...new Set([...added, ...written.filter((href) => !known.includes(href))]),
  ]);
}

/** Warns if numbers have swapped places in text that is otherwise the same. */
function swapWarnings(check: Check, original: string, text: string): Warning[] {
  const [old, next] = [all(original, DIGITS), all(text, DIGITS)];
  const frame = (words: string) => words.replace(DIGITS, '#');
  if (
    !check.isOrdered ||
    frame(original) !== frame(text) ||
    old.every((item, at) => check.key(item) === check.key(next[at]!))
  )
    return [];
  const detail = `“${old.join(' … ')}” → “${next.join(' … ')}”`;
  return [{ code: check.code, message: `Numbers change places: ${detail}.`, detail }];
}

/**
 * Warns if a change alters a number, a URL or a negation. Words are recognised in English and German, and
 * digits and URLs in any language.
 */
export function meaningWarnings(change: Change): Warning[] {
  const { original, text } = wordsOf(change);
  const links = linkWarnings(change);
  if (!original || original === text) return links;
  // One or two words of context are included, because an amount or a URL can extend beyond the changed words.
  const [prefix, suffix] = [readable(change.spans[0]!.prefix), readable(change.spans.at(-1)!.suffix)];
  const [lead, trail] = change.compound
    ? ['', '']
    : [/(?:\S+\s)?\S*$/.exec(prefix)![0], /^\S*(?:\s\S+)?/.exec(suffix)![0]];
  const checks = change.translated
    ? [TRANSLATED_NUMBERS, ADDRESSES]
    : [numbersIn(`${prefix} ${original} ${suffix}`), ADDRESSES, NEGATIONS];
  return checks.flatMap((check) => {
    const found = warningFor(check, check.find(lead + original + trail), check.find(lead + text + trail));
    if (check === ADDRESSES && links.length) return links;
    return found.length ? found : swapWarnings(check, original, text);
  });
}
