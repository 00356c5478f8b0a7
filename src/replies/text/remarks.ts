// Strips what a model adds to its answer that is not part of the text: an introduction, a closing remark,
// enclosing quotation marks and doubled spaces.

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
