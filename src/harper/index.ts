import type { Linter } from 'harper.js';
import { escapeText, splitTags } from '../edits/document/tags.js';
import { defaultResolveAction } from '../protocol/demo-resolver.js';
import { RteError, messageOf, warn } from '../protocol/errors.js';
import type { AiRequest, AiResponse, Resolver, Segment } from '../protocol/types.js';
import { type Fix, fixesOf } from './fixes.js';

const DIALECTS = ['American', 'British', 'Australian', 'Canadian', 'Indian'] as const;
/** In fewer words, a typo or two already look like another language. */
const ENOUGH_TO_TELL = 12;

export interface HarperOptions {
  /** Without one it is American, but the usual British spellings pass too. */
  dialect?: (typeof DIALECTS)[number];
  /** Answers every other mode, and proofreading too where harper.js is not installed. The demo resolver by default. */
  fallback?: Resolver;
}

async function loadLinter(dialect: (typeof DIALECTS)[number]): Promise<Linter | undefined> {
  try {
    const [harper, { binary }] = await Promise.all([import('harper.js'), import('harper.js/binary')]);
    const Linter = typeof Worker === 'undefined' ? harper.LocalLinter : harper.WorkerLinter;
    return new Linter({ binary, dialect: harper.Dialect[dialect] });
  } catch (thrown) {
    warn(
      'harper-missing',
      `harper.js did not load (${messageOf(thrown)}), so the fallback proofreads. Install it.`,
    );
    return undefined;
  }
}

/** A segment without its formatting, which stays with the words. Each object or soft break is one newline. */
function untag(segment: Segment): { text: string; breaks: string[] } {
  const breaks: string[] = [];
  const pieces = splitTags(segment.text).map((piece) => {
    if (piece.type === 'empty') breaks.push(`<${piece.id}/>`);
    if (piece.type !== 'text') return piece.type === 'empty' ? '\n' : '';
    breaks.push(...(piece.text.match(/\n/g) ?? []));
    return piece.text;
  });
  return { text: pieces.join(''), breaks };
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

async function proofread(linter: Linter, request: AiRequest, allowsBritish: boolean): Promise<AiResponse> {
  const isForeign = async (text: string) =>
    text.split(/\s+/).length >= ENOUGH_TO_TELL && !(await linter.isLikelyEnglish(text));
  const blocks = request.segments.map((segment) => ({ id: segment.id, ...untag(segment) }));
  const longest = blocks.reduce((most, { text }) => (text.length > most.length ? text : most), '');
  const isMostlyForeign = await isForeign(longest);
  const segments: Segment[] = [];
  let isAnyChecked = false;
  for (const block of blocks) {
    request.signal?.throwIfAborted();
    const isShort = block.text.split(/\s+/).length < ENOUGH_TO_TELL;
    if (isShort ? isMostlyForeign : await isForeign(block.text)) continue;
    isAnyChecked = true;
    const lints = await linter.lint(block.text, { language: 'plaintext' });
    const fixes = fixesOf(lints, block.text, request.documentText ?? '', allowsBritish);
    if (fixes.length) segments.push(corrected(block.id, block, fixes));
    // Tells the editor that work goes on.
    request.onDelta?.('');
  }
  return isAnyChecked || request.part
    ? { segments }
    : { message: 'Offline proofreading knows English only.' };
}

/** A resolver that proofreads English offline, in a worker. harper.js loads on first use. */
export function harperResolver({ dialect, fallback = defaultResolveAction }: HarperOptions = {}): Resolver {
  if (dialect !== undefined && !DIALECTS.includes(dialect)) {
    throw new RteError('invalid-option', `"${dialect}" is no dialect. Use one of ${DIALECTS.join(', ')}.`);
  }
  let loading: Promise<Linter | undefined> | undefined;
  return async (request) => {
    const linter = request.mode === 'proofread' && (await (loading ??= loadLinter(dialect ?? 'American')));
    return linter ? proofread(linter, request, !dialect) : fallback(request);
  };
}
