/** Words whose full stop does not end a sentence: initials, dotted forms such as "e.g.", and common short forms. */
const ABBREVIATION =
  /(?:^|[^\p{L}])(?:\p{L}|etc|vs|cf|ca|approx|incl|no|pp|vol|ed|eds|al|fig|inc|ltd|co|corp|jr|sr|st|mr|mrs|ms|dr|prof)\.$/iu;
/** Addresses, paths and names such as "iPhone" keep their spelling. */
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

/** Where a block was cut by the selection, it neither starts nor ends a sentence. */
export interface Cut {
  start: boolean;
  end: boolean;
}

/** Mends spacing, punctuation and capitals in one block. */
export function proofread(block: string, cut: Cut): string {
  let startsSentence = !cut.start;
  let holdsSentenceEnd = false;
  const mended = mendSpacing(block).replace(/\S+/g, (word) => {
    const isPronoun = /^i(?:['’](?:m|d|ll|ve))?[,;!?]?$/.test(word);
    const written = startsSentence || isPronoun ? capitalise(word) : word;
    startsSentence = endsSentence(word);
    holdsSentenceEnd ||= startsSentence;
    return written;
  });
  // Headings, labels and list items rightly have no full stop. Only what reads as careless prose gets one.
  const isProse = (holdsSentenceEnd || mended[0] !== block[0]) && mended.split(' ').length >= 4;
  return isProse && !cut.end && /(?:^|\s)\p{Ll}+$/u.test(mended) ? `${mended}.` : mended;
}
