import type { Linter } from 'harper.js';
import { type TextRange, protectedRanges } from '../edits/document/protected.js';
import { escapeText, splitTags } from '../edits/document/tags.js';
import { defaultResolveAction } from '../protocol/demo-resolver.js';
import { RteError, messageOf, warn } from '../protocol/errors.js';
import type { AiRequest, AiResponse, Resolver, Segment } from '../protocol/types.js';
import { BritishWords } from './british.js';
import { type Fix, fixesOf } from './fixes.js';

const DIALECTS = ['American', 'British', 'Australian', 'Canadian', 'Indian'] as const;
/** In fewer words, a typo or two already look like another language. */
const ENOUGH_TO_TELL = 12;

export interface HarperOptions {
  /** Without one it is American, but British spellings pass too. */
  dialect?: (typeof DIALECTS)[number];
  /** Answers every other mode, and proofreading too where harper.js is not installed. The demo resolver by default. */
  fallback?: Resolver;
}

interface Checker {
  linter: Linter;
  /** Absent if a dialect was asked for. */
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

/** A segment without its formatting, which stays with the words. Each object or soft break is one newline. */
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
  const spared = [...code, ...protectedRanges(text)];
  // Code would make English look like another language.
  const words = spared.reduce(
    (rest, { from, to }) => rest.slice(0, from) + ' '.repeat(to - from) + rest.slice(to),
    text,
  );
  return { text, breaks, spared, words };
}

function corrected(id: string, { text, breaks }: ReturnType<typeof untag>, fixes: Fix[]): Segment {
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
    text.split(/\s+/).length >= ENOUGH_TO_TELL && !(await linter.isLikelyEnglish(text));
  const blocks = request.segments.map((segment) => ({ ...segment, ...untag(segment), fixes: [] as Fix[] }));
  const prose = blocks.filter(({ kind }) => kind !== 'code');
  const longest = prose.reduce((most, { words }) => (words.length > most.length ? words : most), '');
  const isMostlyForeign = await isForeign(longest);
  let isAnyChecked = !prose.length;
  for (const block of prose) {
    request.signal?.throwIfAborted();
    const isShort = block.words.split(/\s+/).length < ENOUGH_TO_TELL;
    if (isShort ? isMostlyForeign : await isForeign(block.words)) continue;
    isAnyChecked = true;
    const lints = await linter.lint(block.text, { language: 'plaintext' });
    block.fixes = fixesOf(lints, block.text, request.documentText ?? '', block.spared);
    // Tells the editor that work goes on.
    request.onDelta?.('');
  }
  const right = await british?.among(prose.flatMap(({ fixes }) => fixes.flatMap(({ word }) => word ?? [])));
  const segments = prose.flatMap((block) => {
    const fixes = block.fixes.filter(({ word }) => !word || !right?.has(word));
    return fixes.length ? [corrected(block.id, block, fixes)] : [];
  });
  return isAnyChecked || request.part
    ? { segments }
    : { message: 'Offline proofreading knows English only.' };
}

/** A resolver that proofreads English offline, in a worker. harper.js loads on first use. */
export function harperResolver({ dialect, fallback = defaultResolveAction }: HarperOptions = {}): Resolver {
  if (dialect !== undefined && !DIALECTS.includes(dialect)) {
    throw new RteError('invalid-option', `"${dialect}" is no dialect. Use one of ${DIALECTS.join(', ')}.`);
  }
  let loading: Promise<Checker | undefined> | undefined;
  let turn: Promise<unknown> = Promise.resolve();
  return async (request) => {
    const checker = request.mode === 'proofread' && (await (loading ??= loadChecker(dialect)));
    if (!checker) return fallback(request);
    // Requests take turns, because each changes the linter's dialect for a moment.
    const response = turn.then(() => proofread(checker, request));
    turn = response.catch(() => {});
    return response;
  };
}
