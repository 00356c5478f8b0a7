import { demoChat, demoDraft } from './demo-conversation.js';
import { proofread } from './demo-proofread.js';
import type { AiResponse, RequestFields } from './types.js';

type DemoRequest = Partial<RequestFields>;
type DemoMode = (blocks: string[], request: DemoRequest) => AiResponse;

const FILLER: Record<string, string> = {
  'due to the fact that': 'because',
  'in order to': 'to',
  very: '',
  really: '',
};
const FILLER_PATTERN = new RegExp(`(?<![\\p{L}-])((?:(?:${Object.keys(FILLER).join('|')}) )+)(\\S)`, 'giu');
const SUPPORTING_SENTENCE = 'A concrete example would help readers see why this matters.';

const join = (blocks: string[]) => blocks.join('\n\n');
const countWords = (text: string) => text.match(/\S+/g)?.length ?? 0;

function tighten(block: string): string {
  return block.replace(FILLER_PATTERN, (_match, filler: string, next: string) => {
    const kept = Object.entries(FILLER).reduce(
      (text, [phrase, shorter]) => text.replaceAll(`${phrase} `, shorter && `${shorter} `),
      filler.toLowerCase(),
    );
    const text = kept + next;
    return /^\p{Lu}/u.test(filler) ? text.replace(/^./u, (letter) => letter.toUpperCase()) : text;
  });
}

/** The first `count` words, closed with a full stop if the block had one. */
function firstWords(block: string, count: number): string {
  const words = [...block.matchAll(/\S+/g)];
  const last = words[count - 1];
  if (!last || count >= words.length) return block;
  const kept = block.slice(0, last.index + last[0].length).replace(/[,;:]$/, '');
  return /[.!?]$/.test(block) && !/[.!?]$/.test(kept) ? `${kept}.` : kept;
}

function proofreadAll(blocks: string[], { scope, documentText = '' }: DemoRequest): AiResponse {
  const mend = (block: string) => {
    const at = scope === 'selection' ? documentText.indexOf(block) : -1;
    return proofread(block, {
      start: at > 0 && !/(?:[.!?]\s+|\n)$/.test(documentText.slice(Math.max(0, at - 4), at)),
      end: at >= 0 && /[^\n]/.test(documentText.charAt(at + block.length)),
    });
  };
  return { result: join(blocks.map(mend)), reason: 'Mends spacing, punctuation and capitals.' };
}

function expand(blocks: string[]): AiResponse {
  // Headings and table cells are not statements to support.
  const isProse = (block: string) => /[.!?]$/.test(block);
  const expanded = blocks.some(isProse)
    ? blocks.flatMap((block) => (isProse(block) ? [block, SUPPORTING_SENTENCE] : [block]))
    : [...blocks, SUPPORTING_SENTENCE];
  return { result: join(expanded), reason: 'Adds a supporting sentence.' };
}

function summarize(blocks: string[]): AiResponse {
  let budget = Math.ceil(countWords(join(blocks)) * 0.45);
  const bullets: string[] = [];
  for (const sentence of blocks.flatMap((block) => block.split(/(?<=[.!?])\s+|\n/))) {
    if (budget <= 0) break;
    const words = firstWords(sentence, budget);
    // Whatever looks like Markdown in the text must stay text.
    bullets.push(`- ${words.replace(/[\\`*_[\]<&~|]|^[#>+-]|(?<=^\d+)[.)]/g, '\\$&')}`);
    budget -= countWords(words);
  }
  return {
    result: bullets.join('\n'),
    format: 'markdown',
    target: 'insert',
    reason: 'Lists the opening points.',
  };
}

const rewrite: DemoMode = (blocks) => ({ result: join(blocks.map(tighten)), reason: 'Drops filler words.' });

const DEMO_MODES = new Map<string, DemoMode>(
  Object.entries({
    proofread: proofreadAll,
    rewrite,
    expand,
    summarize,
    shorten: (blocks) => ({
      result: join(blocks.map((block) => firstWords(block, Math.max(8, Math.ceil(countWords(block) * 0.6))))),
      reason: 'Keeps the opening words.',
    }),
    translate: (blocks, { language }) => ({
      result: join(blocks.map((block) => `[${language || 'Translation'}] ${block}`)),
      reason: 'Labels the text with the language. Translating takes a real model.',
    }),
    justify: (blocks, request) => ({
      ...rewrite(blocks, request),
      reason:
        'Filler such as “very” or “in order to” adds length but no meaning, so the point is clearer without it.',
    }),
  } satisfies Record<string, DemoMode>),
);

/** The demo resolver: fixed rules, block by block, with no model and no network. An unknown mode rewrites. */
export function defaultResolveAction(request: DemoRequest): AiResponse {
  const source = request.source || request.selectionText || request.documentText || '';
  const blocks = source.split(/\n{2,}/).filter((block) => block.trim());
  const name = request.mode ?? request.actionId ?? '';
  const run = (mode: string) => (DEMO_MODES.get(mode) ?? rewrite)(blocks, request);
  if (name === 'chat') return { ...demoChat(request, join(blocks), run), demo: true };
  if (name === 'generate' || (!blocks.length && request.prompt)) return { ...demoDraft(request), demo: true };
  if (!blocks.length) return { message: 'The demo needs some text to work on.', demo: true };
  return { format: 'text', ...run(name), demo: true };
}
