// Merges edits into a WordPress post, by merging them into the HTML that stands for it.

import type { Loader } from '../checks.js';
import type { Merger } from '../format.js';
import { htmlFormat } from '../html/format.js';
import { freshMerger } from '../html/fresh.js';
import { spellerFor } from '../html/habits.js';
import { reversibleMasks } from '../html/masks.js';
import { Source } from '../merge.js';
import type { BlockNode } from '../tree.js';
import { hasBlocks } from './grammar.js';
import { withoutOrigins } from './marks.js';
import { readPost } from './reader.js';
import { PostWriter } from './writer.js';

/** Text that the writer of posts copies as it is, and on which no comment depends: no shortcode, template tag, URL or newline. */
const isPlainText = (text: string) =>
  !/[<>[{}%\n]|:\/\//.test(text) && /[\p{L}\p{N}]/u.test(text.replaceAll('&nbsp;', ''));

/**
 * A shortcut for typing, since writing a post takes time in proportion to its length. While edits stay within one text
 * between two tags, that text is replaced in the post that was last written.
 */
function withShortcut(write: (html: string) => string): (html: string) => string {
  let last = { html: '', post: '', start: -1 };
  return (html) => {
    let at = 0;
    while (at < html.length && html.charCodeAt(at) === last.html.charCodeAt(at)) at++;
    const start = html.lastIndexOf('>', at - 1) + 1;
    const end = html.indexOf('<', start);
    const [text, old] = [
      html.slice(start, end),
      last.html.slice(start, end + last.html.length - html.length),
    ];
    const isTyping =
      start === last.start && isPlainText(text) && isPlainText(old) && last.html.endsWith(html.slice(end));
    const place = isTyping ? last.post.indexOf(old) : -1;
    const post =
      place >= 0 && !last.post.includes(old, place + 1)
        ? last.post.slice(0, place) + text + last.post.slice(place + old.length)
        : write(html);
    last = { html, post, start };
    return post;
  };
}

export function postMerger(source: string, base: BlockNode | undefined, loader: Loader): Merger {
  const { mask, unmask } = reversibleMasks(source);
  const post = readPost(mask(source));
  const shown = unmask(post.html);
  // An empty post gets blocks, as a new one does in WordPress.
  const writer = new PostWriter(post, !source.trim() || hasBlocks(source), (html) =>
    loader.hasScript(unmask(html)),
  );
  const write = withShortcut((html) => unmask(writer.write(mask(html))));
  const load = (html: string) => loader.load(withoutOrigins(html));
  // A post is never XHTML, although WordPress ends its images and rules with `/>`.
  const format = { ...htmlFormat(shown), spell: spellerFor(shown, '>') };
  const merger =
    base && source.trim() ? new Source(shown, base, { ...loader, load }, format) : freshMerger('', loader);
  return { merge: (next) => write(merger.merge(next)) };
}
