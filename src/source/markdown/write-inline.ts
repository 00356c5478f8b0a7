// Writes the characters of one text as Markdown. `escapes.ts` decides which of them need a precaution.

import { isSpace, isWrap } from './characters.js';
import type { Habits } from './habits.js';
import { isCode } from './keys.js';
import { identifierOf } from './read-blocks.js';
import { isPadded } from './read-inline.js';
import type { Character } from './spelling.js';
import type { Mark, Run } from './tree.js';

/** Formatting around some content. */
export interface Span {
  mark: Mark;
  content: Inline[];
}
export type Inline = Span | Character;

export interface InlinePlace {
  margin: string;
  /** A cell, or a heading with number signs, must stay on one line. */
  isOneLine: boolean;
  isCell: boolean;
}

const TAGS = { strong: 'strong', emphasis: 'em', delete: 'del' };
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

export const isSpan = (inline: Inline): inline is Span => 'mark' in inline;
const charactersIn = (content: Inline[]): Character[] =>
  content.flatMap((inline) => (isSpan(inline) ? charactersIn(inline.content) : inline));

/** Nests characters in their marks. The longest stretch is outermost, but code is innermost and a link is never cut. */
export function nested(characters: Character[], outer: Mark[] = []): Inline[] {
  const content: Inline[] = [];
  for (let at = 0; at < characters.length;) {
    const endOf = (mark: Mark) => {
      let end = at;
      while (characters[end]?.marks.includes(mark)) end++;
      const link = characters[end]?.marks.find((each) => each.type === 'link' && !outer.includes(each));
      while (link && link !== mark && end > at && characters[end - 1]!.marks.includes(link)) end--;
      const isFormatted = ({ marks }: Run) => marks.some((each) => each !== mark && !outer.includes(each));
      const formatted = mark.type === 'code' ? characters.slice(at, end).findIndex(isFormatted) : -1;
      return formatted < 0 ? end : at + formatted;
    };
    const [best] = characters[at]!.marks.filter((mark) => !outer.includes(mark))
      .map((mark) => ({ mark, end: endOf(mark) }))
      .sort((a, b) => b.end - a.end);
    if (!best) {
      content.push(characters[at++]!);
      continue;
    }
    const { mark, end } = best;
    const inside = nested(characters.slice(at, end), [...outer, mark]);
    // Emphasis cannot start or end with white space, so that goes outside.
    const isEdge = (inline?: Inline) =>
      !!inline &&
      !isSpan(inline) &&
      mark.type in TAGS &&
      mark.open?.[0] !== '<' &&
      ((isSpace(inline) && inline.raw?.[0] !== '&') || (inline.type === 'break' && inline.raw?.[0] !== '<'));
    const after: Inline[] = [];
    while (isEdge(inside[0])) content.push(inside.shift()!);
    while (isEdge(inside.at(-1))) after.unshift(inside.pop()!);
    content.push(...(inside.length ? [{ mark, content: inside }] : []), ...after);
    at = end;
  }
  return content;
}

const isLetter = (inline?: Inline) =>
  !!inline && !isSpan(inline) && inline.type === 'text' && WORD_CHARACTER.test(inline.text);

const mathIn = (inline?: Inline) => (inline && !isSpan(inline) && inline.kind === 'math' ? inline.text : '');

/** Dollars that touch a word or each other start no equation. So `$n$th` gets a character reference for its `t`. */
function apartFromMath(written: string, inlines: Inline[], at: number): string {
  const [before, own, after] = [-1, 0, 1].map((step) => mathIn(inlines[at + step]));
  if (own) return before ? ` ${written}` : written;
  const isBeside = [before!, after!].some(
    (source) => /^\$[^$]/.test(source) || (source && written.endsWith('$')),
  );
  return isBeside && /^\\?[\w$]$/.test(written) ? `&#${written.at(-1)!.charCodeAt(0)};` : written;
}

/** Whether a span is both bold and italic throughout, which `***` says beyond dispute. */
const isDoubled = ({ mark, content: [only, more] }: Span) =>
  !more && isSpan(only!) && [mark.type, only.mark.type].sort().join() === 'emphasis,strong';

/** Whether a span, and all the formatting in it, is where the source has it. */
const isAsInSource = ({ content }: Span) =>
  charactersIn(content).every(({ marks, origin, replaces }) =>
    marks.every((mark) => (origin ?? replaces)?.marks.includes(mark)),
  );

const escaped = (text: string, signs: RegExp) =>
  text
    .replace(/\\(?![^!-/:-@[-`{-~])|&(?=#?\w+;)/g, '\\$&')
    .replace(signs, '\\$&')
    .replace(/[\r\n]+/g, ' ');

/** The address and the title of a link or an image, in parentheses. */
function destinationOf({ url = '', title }: Mark | Run): string {
  const isPlain = !/^<|[\s\p{Cc}]/u.test(url) && (url || !title);
  const isBalanced = !/[()]/.test(url.replace(/\([^()]*\)/g, ''));
  const address = isPlain ? escaped(url, isBalanced ? /$^./g : /[()]/g) : `<${escaped(url, /[<>]/g)}>`;
  return `(${address}${title ? ` "${escaped(title, /"/g)}"` : ''})`;
}

function imageOf(image: Character): string {
  if (image.raw) return image.raw;
  // Only the alternative text has changed, so the rest is kept if it has an address or a label of its own.
  const rest = image.origin?.raw && /\](?:\([^\]]*\)|\[[^\]]+\])$/.exec(image.origin.raw)?.[0];
  return `![${escaped(image.text, /[[\]*`<~]|(?<![^\W_])_|_(?![^\W_])/g)}${rest || `]${destinationOf(image)}`}`;
}

/** Writes one text. Each character or span in `guarded` is written in a longer form that cannot be misread. */
export function writeInline(
  content: Inline[],
  place: InlinePlace,
  habits: Habits,
  guarded: Set<Inline>,
): string {
  const newLine = habits.lineEnd + place.margin;
  const inCell = (text: string) =>
    place.isCell ? text.replace(/\\[^]|\|/g, (sign) => (sign === '|' ? '\\|' : sign)) : text;
  const kept = (raw: string) =>
    inCell(place.isOneLine ? raw.replace(/(?<![ \t])[ \t]*[\r\n][\s>]*/g, ' ') : raw);

  function characterOf(character: Character): string {
    const { type, text, raw } = character;
    if (type === 'break') {
      if (raw?.[0] === '<') return raw;
      if (place.isOneLine) return '<br>';
      return guarded.has(character) ? `\\${newLine}` : (raw ?? habits.hardBreak + newLine);
    }
    if (type === 'image') return kept(imageOf(character));
    // A space that does not show keeps a tag at the start of a line from beginning a block of HTML.
    if (type !== 'text')
      return (guarded.has(character) ? '&#32;' : '') + kept(raw ?? text.replaceAll('\n', newLine));
    if (isCode(character) && text === '|' && place.isCell) return '\\|';
    if (guarded.has(character)) return isWrap(character) ? ' ' : `\\${text}`;
    return raw === undefined || raw === text ? inCell(text) : kept(raw);
  }

  function codeOf({ open = '', close = '' }: Mark, code: string): string {
    const ticks = new Set(code.match(/`+/g));
    let fence = /^`*/.exec(open)![0];
    const needsPadding = /^`|`$/.test(code) || isPadded(code);
    if (fence && !ticks.has(fence) && (open !== fence ? /[^ ]/.test(code) : !needsPadding))
      return kept(open) + code + kept(close);
    for (fence = '`'; ticks.has(fence);) fence += '`';
    return needsPadding ? `${fence} ${code} ${fence}` : fence + code + fence;
  }

  function linkOf(span: Span): string {
    const { url, title, open, close, label } = span.mark;
    const isPlain = span.content.every((inline) => !isSpan(inline) && inline.type === 'text');
    const text =
      isPlain && !title
        ? charactersIn(span.content)
            .map((each) => each.text)
            .join('')
        : '';
    if (
      text &&
      open !== '[' &&
      [text, `mailto:${text}`, `http://${text}`].includes(url!) &&
      !/[\s<>]/.test(text)
    ) {
      const isBare = open === '' || (!open && /^(?:https?:\/\/|www\.)|^[^:/]+@/.test(text));
      if (isBare && !guarded.has(span)) return inCell(text);
      const isAbsolute = url === text ? /^[a-z][\w+.-]+:/i.test(text) : url!.startsWith('mailto:');
      if (isAbsolute && (open === '<' || !habits.isMdx)) return `<${inCell(text)}>`;
    }
    const inside = write(span.content);
    if (open !== '[' || guarded.has(span)) return `[${inside}]${inCell(destinationOf(span.mark))}`;
    const isOwnLabel = label === undefined || identifierOf(label) === identifierOf(inside);
    return `[${inside}${kept(isOwnLabel ? close! : `][${label}]`)}`;
  }

  function spanOf(span: Span, before: Inline | undefined, after: Inline | undefined): string {
    const { type, open, close } = span.mark;
    if (type === 'link') return linkOf(span);
    const inside = write(span.content);
    if (type === 'code') return codeOf(span.mark, inside);
    if (open?.[0] === '<') return open + inside + close;
    const [startsInWord, endsInWord] = [isLetter(before), isLetter(after)];
    // Parsers disagree on a delimiter between a letter and another delimiter, so no parser's verdict settles that.
    const isDisputed = (startsInWord && /^[*_~]/.test(inside)) || (endsInWord && /[*_~]$/.test(inside));
    const isAsBefore = isDisputed && isAsInSource(span);
    if (guarded.has(span) || (isDisputed && !isAsBefore && !isDoubled(span)))
      return `<${TAGS[type]}>${inside}</${TAGS[type]}>`;
    // Underscores do not count within a word.
    const delimiter =
      startsInWord || endsInWord ? (open ?? habits[type]).replaceAll('_', '*') : (open ?? habits[type]);
    return delimiter + inside + delimiter;
  }

  const write = (inlines: Inline[]): string =>
    inlines
      .map((inline, at) =>
        isSpan(inline)
          ? spanOf(inline, inlines[at - 1], inlines[at + 1])
          : apartFromMath(characterOf(inline), inlines, at),
      )
      .join('');

  return write(content);
}
