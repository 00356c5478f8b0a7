// A resolver that proofreads English with harper.js, offline and with no model.

import type { Linter } from 'harper.js';
import { firstIndexWhere } from '../edits/binary-search.js';
import { asItLooks } from '../edits/diff/lookalikes.js';
import { type TextRange, protectedRanges } from '../edits/document/protected.js';
import { splitTags } from '../edits/document/tags.js';
import { escapeText } from '../html/serialise.js';
import { defaultResolveAction } from '../protocol/demo-resolver.js';
import { RteError, messageOf, warn } from '../protocol/errors.js';
import type { AiRequest, AiResponse, Resolver, Segment } from '../protocol/types.js';
import { BritishWords } from './british.js';
import { type Fix, fixesOf } from './fixes.js';
import { technicalRanges, withStandIns, wordsOfCode } from './technical.js';

const DIALECTS = ['American', 'British', 'Australian', 'Canadian', 'Indian'] as const;
/**
 * The fewest words from which a text's language is judged. In a shorter text, a typo or two already look like
 * another language.
 */
const MIN_WORDS_FOR_LANGUAGE = 12;

export interface HarperOptions {
  /** The variety of English. By default it is American, and British spellings are accepted too. */
  dialect?: (typeof DIALECTS)[number];
  /**
   * The resolver for every other mode, and for proofreading if harper.js is not installed. The default is the
   * demo resolver.
   */
  fallback?: Resolver;
}

interface Checker {
  linter: Linter;
  /** The check that lets British spellings pass. It is absent if the options name a dialect. */
  british?: BritishWords;
}

async function loadChecker(dialect: HarperOptions['dialect']): Promise<Checker | undefined> {
  try {
    const [harper, { binary }] = await Promise.all([import('harper.js'), import('harper.js/binary')]);
    const Linter = typeof Worker === 'undefined' ? harper.LocalLinter : harper.WorkerLinter;
    const linter = new Linter({ binary, dialect: harper.Dialect[dialect ?? 'American'] });
    return { linter, british: dialect ? undefined : new BritishWords(linter, harper.Dialect.British) };
  } catch (thrown) {
    warn(
      'harper-missing',
      `harper.js did not load (${messageOf(thrown)}), so the fallback proofreads. Install it.`,
    );
    return undefined;
  }
}

/**
 * Returns a segment's text without its numbered tags, with a newline for each inline object or soft break.
 * `breaks` lists what each newline stood for, `seen` is the text as it looks, without the soft hyphens and the like that
 * would cut a word in two for Harper. `spared` has its ranges of code, technical words, protected text and other
 * languages, and `words` is the text with those ranges blanked. `code` lists the pieces of code.
 */
function untag(segment: Segment) {
  const [breaks, code]: [string[], TextRange[]] = [[], []];
  let [text, from] = ['', 0];
  for (const piece of splitTags(segment.text)) {
    if (piece.type === 'text') {
      breaks.push(...(piece.text.match(/\n/g) ?? []));
      text += piece.text;
    } else if (piece.type === 'empty') {
      breaks.push(`<${piece.id}/>`);
      text += '\n';
    } else if (piece.type === 'open') from = text.length;
    else if (segment.tags?.[piece.id]?.includes('code')) code.push({ from, to: text.length });
  }
  const seen = asItLooks(text);
  const foreign = (segment.languages ?? []).filter(({ lang }) => !/^en(?![a-z])/i.test(lang));
  const inSeen = (offset: number) => firstIndexWhere(seen.text.length, (at) => seen.offsets[at]! >= offset);
  const spared = [...code, ...foreign, ...(segment.protected ?? []), ...protectedRanges(text)].map(
    (range) => ({
      from: inSeen(range.from),
      to: inSeen(range.to),
    }),
  );
  spared.push(...technicalRanges(seen.text));
  // Code is blanked for the detection of the language, because it would make English look foreign.
  const words = spared.reduce(
    (rest, { from, to }) => rest.slice(0, from) + ' '.repeat(to - from) + rest.slice(to),
    seen.text,
  );
  return {
    text,
    breaks,
    seen,
    spared,
    words,
    code: segment.kind === 'code' ? [text] : code.map((range) => text.slice(range.from, range.to)),
    isMarkedForeign: foreign.length > 0 && !/\p{L}/u.test(words),
  };
}

/**
 * Returns the segment with the fixes applied and its objects and soft breaks restored. It needs no formatting
 * tags, because untagged words keep their formatting.
 */
function corrected(id: string, { text, breaks, seen }: ReturnType<typeof untag>, found: Fix[]): Segment {
  const fixes = found.map((fix) => ({ ...fix, from: seen.offsets[fix.from]!, to: seen.offsets[fix.to]! }));
  const fixed = fixes.reduceRight(
    (whole, fix) => whole.slice(0, fix.from) + fix.text + whole.slice(fix.to),
    text,
  );
  return {
    id,
    text: escapeText(fixed).replace(/\n/g, () => breaks.shift() ?? '\n'),
    reasons: fixes.map(({ from, to, reason }) => ({ from, to, reason })),
  };
}

async function proofread({ linter, british }: Checker, request: AiRequest): Promise<AiResponse> {
  const isForeign = async (text: string) =>
    text.trim().split(/\s+/).length >= MIN_WORDS_FOR_LANGUAGE && !(await linter.isLikelyEnglish(text));
  const blocks = request.segments.map((segment) => ({ ...segment, ...untag(segment), fixes: [] as Fix[] }));
  const prose = blocks.filter(({ kind }) => kind !== 'code');
  const longest = prose.reduce((most, { words }) => (words.length > most.length ? words : most), '');
  const isMostlyForeign = await isForeign(longest);
  const wholeText = asItLooks(request.documentText ?? '').text;
  const codeWords = wordsOfCode(
    blocks.flatMap(({ code }) => code),
    wholeText,
  );
  let isAnyChecked = !prose.length;
  for (const block of prose) {
    request.signal?.throwIfAborted();
    const isShort = block.words.split(/\s+/).length < MIN_WORDS_FOR_LANGUAGE;
    if (block.isMarkedForeign) continue;
    // A block that is too short to judge is taken to be in the language of the longest block.
    if (isShort ? isMostlyForeign : await isForeign(block.words)) continue;
    isAnyChecked = true;
    const lints = await linter.lint(withStandIns(block.seen.text, block.spared), { language: 'plaintext' });
    block.fixes = fixesOf(lints, block.seen.text, { wholeText, codeWords }, block.spared);
    // An empty delta tells the editor that the request is still alive.
    request.onDelta?.('');
  }
  const britishWords = await british?.among(
    prose.flatMap(({ fixes }) => fixes.flatMap(({ word }) => word ?? [])),
  );
  const segments = prose.flatMap((block) => {
    const fixes = block.fixes.filter(({ word }) => !word || !britishWords?.has(word));
    return fixes.length ? [corrected(block.id, block, fixes)] : [];
  });
  return isAnyChecked || request.part
    ? { segments }
    : { message: 'Offline proofreading knows English only.' };
}

/**
 * Returns a resolver that proofreads English offline, in a worker where there is one. harper.js loads on
 * first use.
 */
export function harperResolver({ dialect, fallback = defaultResolveAction }: HarperOptions = {}): Resolver {
  if (dialect !== undefined && !DIALECTS.includes(dialect)) {
    throw new RteError('invalid-option', `"${dialect}" is no dialect. Use one of ${DIALECTS.join(', ')}.`);
  }
  let loading: Promise<Checker | undefined> | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  return async (request) => {
    const checker = request.mode === 'proofread' && (await (loading ??= loadChecker(dialect)));
    if (!checker) return fallback(request);
    // Requests run one at a time, because each may briefly switch the shared linter's dialect.
    const response = queue.then(() => proofread(checker, request));
    queue = response.catch(() => {});
    return response;
  };
}
