// Finds the technical words in prose, and hides them from Harper.

import type { TextRange } from '../edits/document/protected.js';

/**
 * Matches a dot name (`.env`, `.parse()`) or a flag (`-v`, `--dry-run`) that is not marked up as code. A dot before a
 * capital is more often a misplaced full stop.
 */
const TECHNICAL =
  /(?<![^\s(["'“‘])(?:\.(?:[a-z_]|[A-Z]{2})\w*(?:[.-]\w+)*(?:\([^()\n]{0,80}\))?|--?[a-zA-Z]\w*(?:-\w+)*)/g;

export const technicalRanges = (text: string): TextRange[] =>
  Array.from(text.matchAll(TECHNICAL), ({ 0: match, index }) => ({ from: index, to: index + match.length }));

/**
 * Replaces each range with a made-up name of the same length. Harper would otherwise read the characters of code as
 * the sentence's own, and take the dot of `.option()` for a full stop.
 */
export function withStandIns(text: string, ranges: TextRange[]): string {
  const standIn = (part: string) => part.replace(/\S(?:.*\S)?/g, ({ length }) => 'X'.padEnd(length, 'x'));
  return ranges.reduce(
    (rest, { from, to }) => rest.slice(0, from) + standIn(rest.slice(from, to)) + rest.slice(to),
    text,
  );
}

/** Matches a name that is called, imported or installed, which shows in plain text that the name is code. */
const NAME_IN_CODE =
  /\b\w{1,40}(?=(?:\.\w{1,40})?\((?!s\)))|(?<=(?:require\(|import |from )['"])[\w-]+(?=['"][);\n])|(?<=\b(?:npm|pip|yarn) (?:install|add|i) )[\w-]+/g;

/**
 * The words that a document has in code, in lower case. A request may have only a few blocks, and no code blocks, so
 * the names that `wholeText` shows to be code are added to the pieces in `code`.
 */
export function wordsOfCode(code: string[], wholeText: string): Set<string> {
  const pieces = [...code, ...(wholeText.match(NAME_IN_CODE) ?? [])];
  return new Set(pieces.flatMap((piece) => piece.toLowerCase().match(/[a-z]+/g) ?? []));
}
