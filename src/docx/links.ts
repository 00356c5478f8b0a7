import { UNKNOWN_BASE, wordLinkOf } from '../html/policy/urls.js';
import type { Link } from './format.js';
import { xmlSafe } from './text.js';
import { fragmentOf } from './tree.js';

/** Turns the links of one exported document into Word hyperlinks and bookmarks. */
export class Links {
  /** The bookmark name for each linked id. The names are numbered, because Word allows few characters in them. */
  readonly #bookmarks: Map<string, string>;
  readonly #placed = new Set<string>();

  constructor(
    targets: Set<string>,
    private readonly baseUrl: string | undefined,
  ) {
    this.#bookmarks = new Map([...targets].map((id, at) => [id, id ? `_Link${at + 1}` : '_top']));
  }

  /** The bookmark to put at the first element with this id, if a link points there. */
  bookmarkAt(id: string | undefined): string | undefined {
    if (!id || !this.#bookmarks.has(id) || this.#placed.has(id)) return undefined;
    this.#placed.add(id);
    return this.#bookmarks.get(id);
  }

  /** The Word link for an `href`, or `undefined` if the URL is malformed or its scheme is not allowed. */
  to(href: string): Link | undefined {
    if (href.startsWith('#')) return { bookmark: this.#bookmarks.get(fragmentOf(href))! };
    const address = xmlSafe(href).trim();
    const url = wordLinkOf(address, this.baseUrl ?? UNKNOWN_BASE);
    if (!url) return undefined;
    // Parsing adds a `/` after a bare host. The URL is kept as written, so that importing the file again shows no
    // change.
    if (url.href === `${address}/`) return { url: address };
    return {
      url:
        url.origin === UNKNOWN_BASE ? address.replace(/[^!#-;=?-[\]_a-z~]/gu, encodeURIComponent) : url.href,
    };
  }
}
