// Writes the text of Word's equation runs as LaTeX.

import { type Font, fontOf, styled, unstyled } from './alphabets.js';
import { FUNCTIONS, SIGNS, accentOf } from './signs.js';

/** Adjacent text in one font. `isText` is what Word calls normal text. */
export interface MathRun extends Font {
  text: string;
  isText: boolean;
}

/** Joins pieces of LaTeX, with a space where a command would run into the next letter. */
export function joined(pieces: string[]): string {
  let [latex, last] = ['', ''];
  for (const piece of pieces.filter(Boolean)) {
    if (/^[\p{L}\d]/u.test(piece) && /\\[a-z]+$/i.test(last.slice(-30))) latex += ' ';
    // A prime is a superscript, and what it follows may have one already.
    else if (piece[0] === "'" && last.endsWith('}')) latex += '{}';
    latex += last = piece;
  }
  return latex;
}

const IN_TEXT: Partial<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
};

function textOf({ text, style }: Pick<MathRun, 'text' | 'style'>): string {
  const escaped = text.replace(/[\\^~{}#$%&_]/g, (sign) => IN_TEXT[sign] ?? `\\${sign}`);
  if (style === 'bi') return `\\textbf{\\textit{${escaped}}}`;
  return `\\text${style === 'b' ? 'bf' : style === 'i' ? 'it' : ''}{${escaped}}`;
}

const FONTS: Partial<Record<string, string>> = {
  'roman p': '\\mathrm',
  'roman b': '\\mathbf',
  'roman bi': '\\boldsymbol',
  script: '\\mathcal',
  fraktur: '\\mathfrak',
  'double-struck': '\\mathbb',
  'sans-serif': '\\mathsf',
  monospace: '\\mathtt',
};

function signOf(char: string): string {
  if (/['′″‴]/.test(char)) return "'".repeat('′″‴'.indexOf(char) + 1 || 1);
  const [base, mark, ...others] = char;
  const accent = mark && !others.length && (mark === '\u0305' ? '\\overline' : accentOf(mark)?.[2]);
  if (accent) return `${accent}{${signOf(base!)}}`;
  // Temml would take a character such as ² or ä apart.
  const isComposed = /[\p{L}\p{No}]/u.test(char) && char.normalize('NFKD') !== char;
  return SIGNS.get(char) ?? (isComposed || mark ? textOf({ text: char, style: 'p' }) : char);
}

function lettersOf(letters: string, { script, style }: Font): string {
  const plain = joined([...letters].map(signOf));
  if (script === 'roman' && style === 'p' && FUNCTIONS.includes(letters)) return `\\${letters}`;
  // LaTeX sets digits and Greek capitals upright by itself, and has no upright form of the small Greek letters.
  if (script === 'roman' && !style.includes('b') && !/[a-z]/i.test(letters)) return plain;
  if (style.includes('b') && /script|fraktur|sans/.test(script)) return styled(letters, `bold-${script}`);
  const command = FONTS[script] ?? FONTS[`roman ${style}`];
  return command ? `${command}{${plain}}` : plain;
}

/** `&` aligns the rows of an equation array, and is an ordinary sign anywhere else. */
export function latexOfRun(run: MathRun, isInArray: boolean): string {
  const text = run.text
    .replace(/^\p{M}+|\p{Variation_Selector}|[\u200b\u2060-\u2064]/gu, '')
    .normalize('NFC');
  if (run.isText) return text && textOf({ ...run, text });
  const groups: { text: string; font?: Font }[] = [];
  for (const char of text.match(/[^]\p{M}*/gu) ?? []) {
    const { letter = char, variant } = unstyled(char) ?? {};
    const font = /^[a-z\dΑ-ϵ]$/i.test(letter) ? (variant ? fontOf(variant) : run) : undefined;
    const last = groups.at(-1);
    if (font && last?.font?.script === font.script && last.font.style === font.style) last.text += letter;
    else groups.push({ text: letter, font });
  }
  return joined(
    groups.map(({ text, font }) =>
      font ? lettersOf(text, font) : text === '&' && isInArray ? text : signOf(text),
    ),
  );
}
