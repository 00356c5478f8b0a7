// What a model puts around its answer, or into it, that is no part of the text.

const ASSENT = String.raw`(?:(?:sure|certainly|of course|absolutely|okay|gerne?|natürlich|bien sûr|claro)[!,.:]? +)?`;
const HERE = String.raw`(?:here(?:['’]s| is| are| you go)|below is|hier (?:ist|sind|kommt)|voici|aquí (?:está|tienes))`;
const THING = String.raw`(?:te[x]t[eo]?|versi[oó]n|fassung|translation|übersetzung|traduc\p{L}+|rewrite|summary|paragraph|sentence|passage|result)`;
const DONE = String.raw`(?:corrected|revised|rewritten|improved|shortened|expanded|translated|proofread|edited|korrigierter?|überarbeiteter?)`;
const INTRODUCTION = new RegExp(
  String.raw`^\*{0,2}${ASSENT}(?:${HERE}[^\n:]{0,60}${THING}[^\n:]{0,60}|(?:the )?${DONE} ${THING}(?: is)?) ?:\*{0,2}\s+(?=\S)`,
  'iu',
);
const FAREWELL =
  /\n\s*\n(?:let me know if|i hope this helps|would you like me to|feel free to (?:ask|let me know))[^\n]{0,160}$/i;
const QUOTED = /^(?:"([^]*)"|“([^]*)”|„([^]*)“|«\s?([^]*?)\s?»)$/;

/** Without "Here is the corrected text:" and the like, unless the source may have said it. */
export function withoutRemarks(text: string, source: string): string {
  if (!source.trim()) return text;
  const introduces = (opening: string) => /^[^\n:]{0,140}:\s/.test(opening);
  const rest = text.replace(INTRODUCTION, '');
  const answer = introduces(`${source} `) && !introduces(`${rest} `) ? text : rest;
  return FAREWELL.test(`\n\n${source.slice(source.lastIndexOf('\n') + 1)}`)
    ? answer
    : answer.replace(FAREWELL, '');
}

/** Without quotation marks around all of it, unless the source starts or ends with one. */
export function withoutQuotes(text: string, source: string): string {
  const inner = QUOTED.exec(text)
    ?.slice(1)
    .find((group) => group !== undefined);
  if (!inner || !source.trim() || (/^["“„«‘']/.test(source.trim()) && /["”“»’']$/.test(source.trim())))
    return text;
  const marks = (words: string) => words.match(/["“”„«»]/g)?.length ?? 0;
  // In `"a" and "b"`, the outer marks are not a pair.
  return marks(inner) === marks(source) || (!marks(inner) && !/^["“„«]/.test(source.trim()))
    ? inner.trim()
    : text;
}

/** A second space would become a non-breaking one. Only a source that has such spaces keeps them. */
export function withSingleSpaces(text: string, source: string): string {
  return /[ \u00a0]{2}/.test(source) ? text : text.replace(/(?<=\S) {2,}(?=\S)/g, ' ');
}
