// Strips what a model adds to its answer that is not part of the text: an introduction, a closing remark,
// enclosing quotation marks and doubled spaces.

import { bagOf, overlap } from '../../edits/diff/likeness.js';

const ASSENT = String.raw`(?:(?:sure|certainly|of course|absolutely|okay|gerne?|natürlich|bien sûr|claro)[!,.:]? +)?`;
const HERE = String.raw`(?:here(?:['’]s| is| are| you go)|below is|hier (?:ist|sind|kommt)|voici|aquí (?:está|tienes))`;
const THING = String.raw`(?:te[x]t[eo]?|versi[oó]n|fassung|translation|übersetzung|traduc\p{L}+|rewrite|summary|paragraph|sentence|passage|result)`;
const DONE = String.raw`(?:corrected|revised|rewritten|improved|shortened|expanded|translated|proofread|edited|korrigierter?|überarbeiteter?)`;
/** Matches an opening such as "Sure! Here is the corrected text:", in English, German, French or Spanish. */
const INTRODUCTION = new RegExp(
  String.raw`^\*{0,2}${ASSENT}(?:${HERE}[^\n:]{0,60}${THING}[^\n:]{0,60}|(?:the )?${DONE} ${THING}(?: is)?) ?:\*{0,2}\s+(?=\S)`,
  'iu',
);
/** Matches a last paragraph such as "Let me know if you need anything else." */
const FAREWELL =
  /\n\s*\n(?:let me know if|i hope this helps|would you like me to|feel free to (?:ask|let me know))[^\n]{0,160}$/i;
/** Matches a text that starts and ends with double quotation marks, and captures what is between them. */
const QUOTED = /^(?:"([^]*)"|“([^]*)”|„([^]*)“|«\s?([^]*?)\s?»)$/;

/**
 * Removes an introduction such as "Here is the corrected text:" and a closing remark. Each is kept if the
 * writer's own text (`source`) seems to have one too.
 */
export function withoutRemarks(text: string, source: string): string {
  if (!source.trim()) return text;
  const introduces = (opening: string) => /^[^\n:]{0,140}:\s/.test(opening);
  const rest = text.replace(INTRODUCTION, '');
  const answer = introduces(`${source} `) && !introduces(`${rest} `) ? text : rest;
  return FAREWELL.test(`\n\n${source.slice(source.lastIndexOf('\n') + 1)}`)
    ? answer
    : answer.replace(FAREWELL, '');
}

/** Matches words with which a model speaks of its answer. */
const ABOUT_ANSWER = new RegExp(`${HERE}|${THING}|${DONE}|翻[訳译譯]|번역|перевод|vertaling|tradu`, 'iu');

/**
 * Whether the text before and after a fenced block is the model's remarks, so that the block is its whole answer. The
 * other possibility is a new version of the writer's text (`source`) that has a code sample.
 */
export function areRemarks(before: string, fenced: string, after: string, source: string): boolean {
  if (!before && !after) return true;
  const sentences = (text: string) => text.split(/\n+|(?<=[.!?] |。)/).filter((each) => each.trim());
  const [own, answer] = [source.split(/\n+/), bagOf(fenced)];
  // The writer's words are outside the block, or the block repeats only a part of them, such as a command.
  const bags = [...own, ...sentences(source)].map(bagOf);
  const restates = (text: string) =>
    bags.some((bag) => overlap(bag, bagOf(text)) >= Math.max(0.5, overlap(bag, answer)));
  const isExcerpt = source.includes(fenced.trim()) && fenced.length < source.length / 2;
  const remarks = sentences(`${before}\n${after}`);
  if (isExcerpt || remarks.length > 20 || remarks.some(restates)) return false;
  const readsAsProse = /\p{L}[.!?。！？]["”“»」]?\s*$/u.test(fenced);
  return readsAsProse || ABOUT_ANSWER.test(before) || overlap(bagOf(source), answer) >= 0.5;
}

/**
 * Removes quotation marks around the whole reply, unless the writer's own text (`source`) both starts and
 * ends with one.
 */
export function withoutQuotes(text: string, source: string): string {
  const inner = QUOTED.exec(text)
    ?.slice(1)
    .find((group) => group !== undefined);
  if (!inner || !source.trim() || (/^["“„«‘']/.test(source.trim()) && /["”“»’']$/.test(source.trim())))
    return text;
  const marks = (words: string) => words.match(/["“”„«»]/g)?.length ?? 0;
  // The marks inside are counted because in `"a" and "b"` the first and last mark are not a pair.
  return marks(inner) === marks(source) || (!marks(inner) && !/^["“„«]/.test(source.trim()))
    ? inner.trim()
    : text;
}

/**
 * Collapses runs of spaces between words, which the editor would turn into non-breaking spaces. They are kept
 * if the writer's own text (`source`) has such runs.
 */
export function withSingleSpaces(text: string, source: string): string {
  return /[ \u00a0]{2}/.test(source) ? text : text.replace(/(?<=\S) {2,}(?=\S)/g, ' ');
}
