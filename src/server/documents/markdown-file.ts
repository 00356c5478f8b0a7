import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { unicodeEncodingOf } from '../../html/encoding.js';
import { RteError } from '../../protocol/errors.js';
import type { DocumentFile } from './html-file.js';

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*$/my;
/** What can hold a line that looks like a heading. */
const CODE_OR_COMMENT = /^ {0,3}(```|~~~)[^]*?(?:^ {0,3}\1|(?![^]))|<!--[^]*?(?:-->|(?![^]))/gm;
const HEADING = /^ {0,3}#{1,6}[ \t]+(\S.*)|^(\S.*)\n {0,3}(?:=+|-{2,})[ \t]*$/m;
const LONGEST_HEADING = 1000;

export const isMarkdownName = (name: string) => /\.(?:md|markdown|mdx)$/i.test(name);

/**
 * Markdown cannot declare an encoding, so a file that is not Unicode is taken for Windows-1252. One with a valid sequence
 * of UTF-8 is damaged UTF-8 instead, whose accents that would spoil.
 */
const encodingOf = (bytes: Buffer) =>
  unicodeEncodingOf(bytes) ??
  (isUtf8(bytes) || /[^\p{ASCII}\ufffd]/u.test(bytes.toString()) ? 'utf-8' : 'windows-1252');

const lineAt = (text: string, offset: number) => text.slice(0, Math.max(0, offset)).split(/\r\n?|\n/).length;

/**
 * Decodes a Markdown file. Its body is all of it but the byte order mark, with its own line ends. Throws if the file
 * could not be written back byte for byte.
 */
export function readMarkdownFile(bytes: Buffer, name: string): DocumentFile {
  const encoding = encodingOf(bytes);
  const unreadable = (text: string, offset: number, why: string) =>
    new RteError(
      'document-unreadable',
      `${name}, line ${lineAt(text, offset)}: ${why}. Save the file as UTF-8.`,
    );
  const text = iconv.decode(bytes, encoding, { stripBOM: false });
  if (text.includes('\0')) throw new RteError('document-unreadable', `${name} is not a text file.`);
  if ((text.includes('\ufffd') && encoding === 'windows-1252') || !iconv.encode(text, encoding).equals(bytes))
    throw unreadable(text, text.indexOf('\ufffd'), `this is not ${encoding.toUpperCase()}`);
  const before = text.startsWith('\ufeff') ? '\ufeff' : '';
  return {
    body: text.slice(before.length),
    frame: { before, after: '', encoding },
    withBody(markdown) {
      const whole = before + markdown.toWellFormed();
      const written = iconv.encode(whole, encoding);
      const read = iconv.decode(written, encoding, { stripBOM: false });
      if (read === whole) return written;
      // HTML would get a character reference here, but in Markdown's code that is no character.
      const at = whole.split('').findIndex((unit, index) => unit !== read[index]);
      const sign = String.fromCodePoint(whole.codePointAt(at)!);
      throw unreadable(whole, at, `${encoding.toUpperCase()} has no “${sign}”`);
    },
  };
}

/** The `title` of the front matter, or else the first heading, in the first bytes of a file. It may be empty. */
export async function markdownTitleOf(opening: Buffer): Promise<string> {
  const encoding = encodingOf(opening);
  const text = iconv.decode(opening, encoding).replace(/\r\n?/g, '\n');
  FRONT_MATTER.lastIndex = 0;
  const [front = '', , fields = ''] = FRONT_MATTER.exec(text) ?? [];
  const stated = /^title[ \t]*[:=][ \t]*(?:"((?:\\.|[^"\\\n])*)"|'((?:''|[^'\n])*)'|([^\s>|].*))/m.exec(
    fields,
  );
  const title =
    stated?.[1]?.replace(/\\(["\\])/g, '$1') ??
    stated?.[2]?.replaceAll("''", "'") ??
    stated?.[3]?.split(' #')[0];
  if (title) return title;
  // A folder has thousands of files, so only the heading's own line is parsed.
  const [, marked, underlined] = HEADING.exec(text.slice(front.length).replace(CODE_OR_COMMENT, '')) ?? [];
  const { wordsOfHeading } = await import('./markdown.js');
  return wordsOfHeading((marked ?? underlined ?? '').slice(0, LONGEST_HEADING));
}
