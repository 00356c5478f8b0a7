import type { AiResponse } from '../types.js';
import { joinBlocks } from './demo-text.js';
import type { DemoRequest, Mode } from './mode.js';

/** Words whose full stop does not end a sentence: initials, dotted forms such as "e.g.", and common short forms. */
const ABBREVIATION =
  /(?:^|[^\p{L}])(?:\p{L}|etc|vs|cf|ca|approx|incl|no|pp|vol|ed|eds|al|fig|inc|ltd|co|corp|jr|sr|st|mr|mrs|ms|dr|prof)\.$/iu;
/** Only a plain lower-case word is capitalised, so that URLs, paths and names such as "iPhone" keep their spelling. */
const PLAIN_WORD = /^\p{Ll}+(?:['’-]\p{L}+)*[.,;:!?]*$/u;
const ADDRESS = /:\/\/|www\.|@/;

function capitalise(word: string): string {
  return PLAIN_WORD.test(word) ? word.replace(/^./u, (letter) => letter.toUpperCase()) : word;
}

function endsSentence(word: string): boolean {
  return /[^.][.!?]$/.test(word) && !ABBREVIATION.test(word);
}

function mendSpacing(text: string): string {
  return text
    .replace(/(?<=\S)[ \u00a0]{2,}(?=\S)/g, ' ')
    .replace(/(?<=[\p{L}\p{N})]) ([,;:!?.])(?=\s|$)/gu, '$1')
    .replace(/(?<=\p{L}) ([,;])(?=\p{L})/gu, '$1')
    .replace(/([,;])\1+/g, '$1')
    .replace(/(?<=\p{L})\.\.(?=\s|$)/gu, '.')
    .replace(/\S+/g, (word) =>
      ADDRESS.test(word)
        ? word
        : word.replace(/(?<=\p{L}[,;!?])(?=\p{L})|(?<=\p{Ll}{2}\.)(?=\p{Lu}\p{Ll})/gu, ' '),
    );
}

/** Whether the selection starts or ends in the middle of a sentence, where no capital or full stop may be added. */
interface Cut {
  start: boolean;
  end: boolean;
}

/** Mends spacing, punctuation and capitals in one block. */
function mendBlock(block: string, cut: Cut): string {
  let startsSentence = !cut.start;
  let holdsSentenceEnd = false;
  const mended = mendSpacing(block).replace(/\S+/g, (word) => {
    const isPronoun = /^i(?:['’](?:m|d|ll|ve))?[,;!?]?$/.test(word);
    const written = startsSentence || isPronoun ? capitalise(word) : word;
    startsSentence = endsSentence(word);
    holdsSentenceEnd ||= startsSentence;
    return written;
  });
  // A missing full stop is added only to a block that looks like prose, because headings, labels and list items need
  // none.
  const isProse = (holdsSentenceEnd || mended[0] !== block[0]) && mended.split(' ').length >= 4;
  return isProse && !cut.end && /(?:^|\s)\p{Ll}+$/u.test(mended) ? `${mended}.` : mended;
}

function demo({ blocks, scope, documentText = '' }: DemoRequest): AiResponse {
  const mend = (block: string) => {
    const at = scope === 'selection' ? documentText.indexOf(block) : -1;
    return mendBlock(block, {
      start: at > 0 && !/(?:[.!?]\s+|\n)$/.test(documentText.slice(Math.max(0, at - 4), at)),
      end: at >= 0 && /[^\n]/.test(documentText.charAt(at + block.length)),
    });
  };
  return { result: joinBlocks(blocks.map(mend)), reason: 'Mends spacing, punctuation and capitals.' };
}

export const proofread = {
  labels: { title: 'Proofread', description: 'Correct spelling, grammar and punctuation.' },
  task: 'Proofread the text. Correct spelling, grammar and punctuation, and nothing else: leave wording, tone and regional spelling as they are.',
  changes: 'little',
  demo,
} satisfies Mode;
