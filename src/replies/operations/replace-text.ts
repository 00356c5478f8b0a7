import { text } from '../../protocol/checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { Segment } from '../../protocol/types.js';
import { combine, withMarks } from '../../edits/changes/change.js';
import { stylesOf } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import { type TextRange, protectedRanges, protectedRangesIn } from '../../edits/document/protected.js';
import { segmentOf, tagged } from '../../edits/document/segments.js';
import { type Style, attributesOf } from '../../edits/document/style.js';
import { escapeText, splitTags, untaggedText } from '../../edits/document/tags.js';
import { cleanText } from '../clean-text.js';
import { replacementAt } from '../reword.js';
import { isWholeWord, occurrencesOf } from './finding.js';
import type { OperationReader } from './operation.js';

/** Where case is ignored and the new word has none of its own, it takes that of the old one. */
function inCaseOf(found: string, text: string): string {
  if (text !== text.toLowerCase() || found === found.toLowerCase()) return text;
  return found.length > 1 && found === found.toUpperCase()
    ? text.toUpperCase()
    : text.replace(/^./u, (letter) => letter.toUpperCase());
}

const isCodeStyle = (style: Style) => !!attributesOf(style).code;

export const replaceText: OperationReader = {
  turn: 'words',
  read(fields, edits) {
    const { passages, layout, protect } = edits.asked;
    const find = cleanText(
      fields.required('find', (value) => text(value) && value !== '', 'a string that is not empty'),
    );
    const words = cleanText(fields.required('text', text, 'a string')).replace(/\n+/g, ' ');
    const [matchCase = true, wholeWord = true] = [fields.flag('matchCase'), fields.flag('wholeWord')];
    const scope =
      fields.raw('segments') == null
        ? passages
        : [...new Set(fields.ids('segments'))].map((id) => edits.passage(id));
    // Marks that are themselves being replaced are taken as they are written.
    const isLoose = /[\p{L}\p{N}]/u.test(find);
    const placesIn = (haystack: string, barred: TextRange[]) =>
      occurrencesOf(find, haystack, { matchCase, isLoose }).filter(
        (range) =>
          (!wholeWord || isWholeWord(haystack, range)) &&
          barred.every(({ from, to }) => range.to <= from || to <= range.from),
      );
    const wordsFor = (found: string) => (matchCase ? words : inCaseOf(found, words));

    const replacedIn = (text: string) =>
      withMarks(
        text,
        placesIn(text, protectedRanges(text, [...protect, /`[^`]*`|\]\([^)]*\)/])).map((place) => ({
          ...place,
          text: wordsFor(text.slice(place.from, place.to)),
        })),
      );
    edits.replacements.push(replacedIn);

    let isFound = false;
    /** In a segment that the reply also rewrites or formats, the replacement becomes part of its new words. */
    const inSegment = (passage: Passage, segment: Segment) => {
      const { meanings } = tagged(passage);
      let isCode = false;
      const pieces = splitTags(segment.text).map((piece) => {
        if (piece.type !== 'text') {
          const meaning = meanings[piece.id - 1];
          isCode = piece.type === 'open' && meaning?.type === 'run' && isCodeStyle(meaning.style);
          return `<${piece.type === 'close' ? '/' : ''}${piece.id}${piece.type === 'empty' ? '/' : ''}>`;
        }
        return escapeText(isCode ? piece.text : replacedIn(piece.text));
      });
      const text = pieces.join('');
      if (untaggedText([{ ...segment, text }]) === untaggedText([segment])) return;
      edits.segments.set(passage.id, { ...segment, text, reason: segment.reason ?? fields.origin.reason });
      isFound = true;
    };
    const changes = scope.flatMap((passage) => {
      const { source, block, id } = passage;
      if (source.kind === 'code') return [];
      const segment = edits.segments.get(id) ?? (edits.formatted.has(id) ? segmentOf(passage) : undefined);
      if (segment) inSegment(passage, segment);
      if (!occurrencesOf(find, source.text, { matchCase, isLoose }).length) return [];
      const styles = stylesOf(source.runs);
      const places = placesIn(
        source.text,
        protectedRangesIn(source, layout.ancestries[block]!, protect),
      ).filter(
        ({ from, to }) =>
          from >= passage.from && to <= passage.to && !styles.slice(from, to).some(isCodeStyle),
      );
      isFound ||= places.length > 0;
      if (segment || edits.has(block, 'removes')) return [];
      return places.flatMap(({ from, to }, at) => {
        const found = source.text.slice(from, to);
        // A word that goes takes a space along.
        const takesSpace =
          !words &&
          source.text[to] === ' ' &&
          /^\s?$/.test(source.text.charAt(from - 1)) &&
          places[at + 1]?.from !== to;
        return wordsFor(found) === found
          ? []
          : replacementAt(source, { block, from, to: to + Number(takesSpace) }, wordsFor(found));
      });
    });
    if (!isFound)
      throw fields.problem(
        `finds no “${find}”${wholeWord ? ' as a whole word' : ''} outside code and protected text`,
      );
    // An earlier replacement has taken these words, and this one is likely a longer or shorter form of it.
    const taken = edits.pieces.flatMap(({ change }) => change.spans.filter(({ optional }) => optional));
    const free = changes.filter(
      ({ spans: [span] }) =>
        !taken.some(({ block, from, to }) => block === span!.block && from < span!.to && span!.from < to),
    );
    if (free.length) edits.add(combine(free), fields.origin);
    else if (changes.length) throw invalidReply(`it replaces “${find}” in two ways`);
  },
};
