// The grammar: CommonMark, GitHub's extensions, and what site generators add, which is only recognised to be kept.

import type { Literal, Root } from 'mdast';
import { type Handle, type Extension as TreeExtension, fromMarkdown } from 'mdast-util-from-markdown';
import { gfmAutolinkLiteralFromMarkdown } from 'mdast-util-gfm-autolink-literal';
import { gfmFootnoteFromMarkdown } from 'mdast-util-gfm-footnote';
import { gfmStrikethroughFromMarkdown } from 'mdast-util-gfm-strikethrough';
import { gfmTableFromMarkdown } from 'mdast-util-gfm-table';
import { gfmTaskListItemFromMarkdown } from 'mdast-util-gfm-task-list-item';
import { mathFromMarkdown } from 'mdast-util-math';
import { gfm } from 'micromark-extension-gfm';
import { math } from 'micromark-extension-math';
import type { Construct, ConstructRecord, State } from 'micromark-util-types';
import type { Slice } from '../patches.js';
import type { BoxKind } from './tree.js';

/** Syntax within one line that no Markdown standard has. Its `value` is its source. */
export interface Kept extends Literal {
  type: 'kept';
  kind: BoxKind;
}

declare module 'mdast' {
  interface Data {
    /** Where the address of a link, an image or a definition is written. An autolink has none. */
    address?: Slice;
  }
  interface PhrasingContentMap {
    kept: Kept;
  }
  interface RootContentMap {
    kept: Kept;
  }
}
declare module 'micromark-util-types' {
  interface TokenTypeMap {
    kept: 'kept';
  }
  interface Token {
    boxKind?: BoxKind;
  }
}

type Pattern = [first: string, kind: BoxKind, pattern: RegExp];

/** Each pattern looks only so far ahead, so that a line full of openers is still read in linear time. */
const SHORTCODE = String.raw`\{\{[<%].{0,1000}?[>%]\}\}|\{%.{0,1000}?%\}`;
const JSX_ATTRIBUTES = String.raw`(?:[^<>{}\r\n]|\{(?:[^{}\r\n]|\{[^{}\r\n]*\})*\}){0,1000}`;

const IN_TEXT: Pattern[] = [
  ['{', 'shortcode', new RegExp(String.raw`${SHORTCODE}|\{\{.{1,1000}?\}\}`, 'y')],
  ['{', 'mdx', /\{\/\*.{0,1000}?\*\/\}/y],
  // Attributes, such as a heading's `{#id}`.
  ['{', 'directive', /\{(?::|[#.][a-z])[^{}\r\n]{0,200}\}/iy],
  [':', 'directive', /(?<![\w:]):[a-z][\w-]*\[[^\]\r\n]{0,200}\](?:\{[^{}\r\n]{0,200}\}|(?![([]))/y],
  ['<', 'mdx', new RegExp(String.raw`<[A-Z][\w.]* (?=[^<>\r\n]{0,1000}\{)${JSX_ATTRIBUTES}>`, 'y')],
  // As in pandoc, the dollars touch the formula, and no digit follows. So "$5 or $6" is text.
  ['$', 'math', /(?<![\w$])\$(?:`[^`\r\n]{1,1000}`|(?![\s$])(?:\\.|[^$\\`\r\n]){1,1000}(?<!\s))\$(?![\w$])/y],
];

const ON_OWN_LINE: Pattern[] = [
  [':', 'directive', /(?::{3,}|::[a-z]).*/y],
  ['!', 'directive', /!!! +\w.*/y],
  ['{', 'shortcode', new RegExp(String.raw`(?:${SHORTCODE})(?<!(?:\}\}|%\}).+)[ \t]*$`, 'my')],
];

function constructsFor(source: string, patterns: Pattern[]): ConstructRecord {
  const record: Record<number, Construct[]> = {};
  for (const [first, boxKind, pattern] of patterns) {
    (record[first.charCodeAt(0)] ??= []).push({
      tokenize(effects, ok, nok) {
        let end = 0;
        const inside: State = (code) => {
          if (this.now().offset >= end) {
            effects.exit('kept');
            return ok(code);
          }
          // The text that is being read, such as a table's cell, may end before the match does.
          if (code === null) return nok(code);
          effects.consume(code);
          return inside;
        };
        return (code) => {
          pattern.lastIndex = this.now().offset;
          if (!pattern.test(source)) return nok(code);
          end = pattern.lastIndex;
          effects.enter('kept', { boxKind });
          return inside(code);
        };
      },
    });
  }
  return record;
}

const keptFromMarkdown: TreeExtension = {
  enter: {
    kept(token) {
      this.enter({ type: 'kept', kind: token.boxKind!, value: this.sliceSerialize(token) }, token);
    },
  },
  exit: {
    kept(token) {
      this.exit(token);
    },
  },
};

const noteAddress: Handle = function ({ start, end }) {
  this.stack.at(-1)!.data = { address: { from: start.offset, to: end.offset } };
};

const EXTENSIONS = [gfm(), math({ singleDollarTextMath: false })];
const TREE_EXTENSIONS = [
  // Its transform would also link addresses that are escaped, and its nodes have no positions.
  { ...gfmAutolinkLiteralFromMarkdown(), transforms: [] },
  gfmFootnoteFromMarkdown(),
  gfmStrikethroughFromMarkdown(),
  gfmTableFromMarkdown(),
  gfmTaskListItemFromMarkdown(),
  mathFromMarkdown(),
  keptFromMarkdown,
  { enter: { resourceDestination: noteAddress, definitionDestination: noteAddress } },
];

/** Parses Markdown that has no front matter and no byte order mark. */
export function parseMarkdown(source: string): Root {
  const kept = { text: constructsFor(source, IN_TEXT), flow: constructsFor(source, ON_OWN_LINE) };
  return fromMarkdown(source, { extensions: [...EXTENSIONS, kept], mdastExtensions: TREE_EXTENSIONS });
}

/** Parses Markdown as a renderer does that knows only CommonMark and GitHub's extensions. */
export const parsePlainMarkdown = (source: string): Root =>
  fromMarkdown(source, { extensions: EXTENSIONS.slice(0, 1), mdastExtensions: TREE_EXTENSIONS });

/** Comments and then a key, a table of TOML, or the end. After a blank line, only a key in lower case is no prose. */
const FIRST_SETTING = String.raw`(?=(?:\r\n?|\n)(?:#.*[\r\n]\s*)*(?:[ \t]*(?:[^\s:=#]+|"[^"]*"|[\w ]+)[ \t]*(?::\s|=)|\[|\1)|\s+[a-z][\w-]*[ \t]*(?::\s|=))`;

/** YAML or TOML at the start of a file. It must begin with a key, since `---` can also be a rule above a heading. */
export const FRONT_MATTER = new RegExp(
  String.raw`^(---|\+\+\+)[ \t]*(?=\r\n?|\n)${FIRST_SETTING}[^]*?[\r\n](?:\1|\.\.\.)[ \t]*(?![^\r\n])`,
);

const NAME = String.raw`[\w$]+`;
const MDX = [
  String.raw`import\s+(?:(?:type\s+)?(?:${NAME},\s*)?(?:${NAME}|\{[^}]*\}|\*\s+as\s+${NAME})\s*from\s*)?['"][^'"]+['"]`,
  String.raw`export\s+(?:(?:const|let|var)\s+[^=\r\n]{1,200}=|(?:default\s+)?(?:async\s+)?function\b\s*[\w$]*\s*\(|class\s+${NAME}\s.*\{|[{*])`,
  String.raw`export\s+default\s+(?:[({<[]|${NAME}(?:\(|;?$))`,
  String.raw`\{/\*[^]*\*/\}$`,
  String.raw`<[A-Z][\w.]*\s(?=[^]*>$)[^]*=\{`,
].map((pattern) => new RegExp(`^${pattern}`));

/** Whether a paragraph is really MDX: a module's imports and exports, a comment or a component. */
export const isMdx = (paragraph: string) => MDX.some((pattern) => pattern.test(paragraph));

export const kindOfHtml = (html: string): BoxKind =>
  /^\s*<!--/.test(html) ? 'comment' : /^\s*<\/?[A-Z][a-z]/.test(html) ? 'mdx' : 'html';
