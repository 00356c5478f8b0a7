// The attributes with which the editor's HTML says what only Markdown has.

/** On a `<div>` or a `<span>` without content: the kind of the box. */
export const BOX = 'data-markdown';
/** On a box: its source, URI-encoded so that nothing in it can be taken for markup. */
export const BOX_SOURCE = 'data-markdown-source';
/** On a `<pre>`: what follows the language in the first line of a fence, such as a file's name. */
export const INFO = 'data-info';
/** On an `<li>`: `open` or `done`. */
export const TASK = 'data-task';
/** On a `<blockquote>`: the kind of the alert, such as `note`. */
export const ALERT = 'data-alert';
/** On a `<div>`: the label of the footnote that it holds. */
export const FOOTNOTE = 'data-footnote';

export const encodeSource = (source: string) => encodeURIComponent(source.toWellFormed());

/** Pasted HTML may have anything in the attribute, so what is not a valid encoding is taken as it is. */
export function decodeSource(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return encoded;
  }
}
