// The `replace-text` operation, which replaces every occurrence of a text outside code and protected text, as
// one suggestion.

import { escapeText } from '../../html/serialise.js';
import { text } from '../../protocol/checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { Segment } from '../../protocol/types.js';
import { combine, withMarks } from '../../edits/changes/change.js';
import { stylesOf } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import { type TextRange, protectedRanges, protectedRangesIn } from '../../edits/document/protected.js';
import { segmentOf, tagged } from '../../edits/document/segments.js';
import { type Style, attributesOf } from '../../edits/document/style.js';
import { splitTags, untaggedText } from '../../edits/document/tags.js';
import { cleanText } from '../text/clean-text.js';
import { replacementAt } from '../changes/reword.js';
import { isWholeWord, occurrencesOf } from './finding.js';
import type { OperationReader } from './operation.js';

/**
 * Gives an all-lowercase replacement the capitalisation of the word that it replaces: either all capitals, or
 * a first capital.
 */
function inCaseOf(found: string, text: string): string {
  if (text !== text.toLowerCase() || found === found.toLowerCase()) return text;
  return found.length > 1 && found === found.toUpperCase()
    ? text.toUpperCase()
    : text.replace(/^./u, (letter) => letter.toUpperCase());
}

const isCodeStyle = (style: Style) => !!attributesOf(style).code;

export const replaceText: OperationReader = {
  phase: 'words',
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
    // A search for punctuation or spaces alone is exact, so that straight quotation marks can be replaced
    // without matching curly ones.
    const isLoose = /[\p{L}\p{N}]/u.test(find);
    const placesIn = (haystack: string, barred: TextRange[]) =>
      occurrencesOf(find, haystack, { matchCase, isLoose }).filter(
        (range) =>
          (!wholeWord || isWholeWord(haystack, range)) &&
          barred.every(({ from, to }) => range.to <= from || to <= range.from),
      );
    const wordsFor = (found: string) => (matchCase ? words : inCaseOf(found, words));

    // Applies the replacement to a text, skipping protected text and Markdown's code spans and link
    // addresses.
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
    /**
     * Applies the replacement to the new text of a segment that the reply also rewrites or formats, so that
     * both are one change.
     */
    const inSegment = (passage: Passage, segment: Segment) => {
      const { meanings } = tagged(passage);
      let isCode = false;
      const parts = splitTags(segment.text).map((token) => {
        if (token.type !== 'text') {
          const meaning = meanings[token.id - 1];
          isCode = token.type === 'open' && meaning?.type === 'run' && isCodeStyle(meaning.style);
          return `<${token.type === 'close' ? '/' : ''}${token.id}${token.type === 'empty' ? '/' : ''}>`;
        }
        return escapeText(isCode ? token.text : replacedIn(token.text));
      });
      const text = parts.join('');
      if (untaggedText([{ ...segment, text }]) === untaggedText([segment])) return;
      edits.segments.set(passage.id, { ...segment, text, reason: segment.reason ?? fields.origin.reason });
      isFound = true;
    };
    const changes = scope.flatMap((passage) => {
      const { source, block, id } = passage;
      if (source.kind === 'code') return [];
      // The reply has already said what such a block is to read.
      if (edits.has(block, 'rewrites')) return ((isFound = true), []);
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
        // When a word is deleted, the space after it is deleted too, so that no double space remains.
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
    // Matches that overlap those of an earlier `replace-text` are skipped. The two are probably a longer and
    // a shorter form of the same name.
    const taken = edits.drafts.flatMap(({ change }) => change.spans.filter(({ optional }) => optional));
    const free = changes.filter(
      ({ spans: [span] }) =>
        !taken.some(({ block, from, to }) => block === span!.block && from < span!.to && span!.from < to),
    );
    if (free.length) edits.add(combine(free), fields.origin);
    else if (changes.length) throw invalidReply(`it replaces “${find}” in two ways`);
  },
};
