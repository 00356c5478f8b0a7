// Finds the tags of template languages, such as `{% if n > 5 %}`. A server reads them before any HTML parser does, so
// their characters are neither markup nor to be escaped.

import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';

/** The end of a tag, by its start: Jinja, Liquid, Twig, Handlebars, ERB, JSP, Template Toolkit, Smarty and PHP. */
const CLOSERS: Record<string, string> = {
  '{{': '}}',
  '{%': '%}',
  '{#': '#}',
  '<%': '%>',
  '&lt;%': '%&gt;',
  '[%': '%]',
  '${': '}',
  '{$': '}',
  '{if ': '}',
  '{elseif ': '}',
  '<?': '?>',
};
const OPENER = /\{[{%#$]|\{(?:else)?if |(?:<|&lt;|\[)%|\$\{|<\?(?=php\b|[=\s])/g;
/** The end of a tag is looked for this far, so that many starts without an end take no long search each. */
const LONGEST = 2000;
/** A string within a tag. An apostrophe in a word starts none. */
const STRING = /(?<!\w)(?:"[^"\n]*"|'[^'\n]*')/g;
const BLOCK_TAG = new RegExp(`</?(?:${SOURCE_BLOCK_TAGS.join('|')})[\\s>]`, 'i');
/** Matches what is a real tag or comment, and not a comparison such as `a<b`. */
const MARKUP = /<[/!]|-->|(?<![\w)\]])<[a-z]|<[a-z][\w-]*(?:\s*\/?>|\s+[\w-]+=(?!=))/i;

/** A string may hold inline markup, but not a block's tag: that is rather prose which quotes `{{` and, later, `}}`. */
const hasMarkup = (code: string) => BLOCK_TAG.test(code) || MARKUP.test(code.replace(STRING, '""'));

export const mayHaveTemplateTags = (text: string) => text.search(OPENER) >= 0;

/** The offsets of each template tag in a text or in HTML. Braces with real markup between them are not a tag. */
export function templateTagsIn(text: string): [from: number, to: number][] {
  const tags: [number, number][] = [];
  const lastPhpEnd = text.lastIndexOf('?>');
  for (const { 0: opener, index: from } of text.matchAll(OPENER)) {
    const [start, closer, isPhp] = [from + opener.length, CLOSERS[opener]!, opener === '<?'];
    if (from < (tags.at(-1)?.[1] ?? 0) || (isPhp && start > lastPhpEnd)) continue;
    const rest = text.slice(start, isPhp ? undefined : start + LONGEST);
    const length = rest.indexOf(closer);
    if (length < 0) continue;
    const isSurelyPhp = isPhp && !/^\s/.test(rest);
    if (!isSurelyPhp && hasMarkup(rest.slice(0, length))) continue;
    tags.push([from, start + length + closer.length]);
  }
  return tags;
}

/** Replaces each template tag with what `change` makes of it. */
export function withTemplateTags(text: string, change: (tag: string, from: number) => string): string {
  let [result, at] = ['', 0];
  for (const [from, to] of templateTagsIn(text)) {
    result += text.slice(at, from) + change(text.slice(from, to), from);
    at = to;
  }
  return result + text.slice(at);
}
