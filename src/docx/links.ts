import { UNKNOWN_BASE, wordLinkOf } from '../html/policy/urls.js';
import type { Link } from './format.js';
import { xmlSafe } from './text.js';
import { fragmentOf } from './tree.js';

/** Where the links of one document lead. */
export class Links {
  /** Word allows few characters in a bookmark's name, so ids are numbered. */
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

  /** Nothing for an address that is malformed, or that would run script or open a local file. */
  to(href: string): Link | undefined {
    if (href.startsWith('#')) return { bookmark: this.#bookmarks.get(fragmentOf(href))! };
    const address = xmlSafe(href).trim();
    const url = wordLinkOf(address, this.baseUrl ?? UNKNOWN_BASE);
    if (!url) return undefined;
    // As written, so that it is the same address when the file comes back.
    if (url.href === `${address}/`) return { url: address };
    return {
      url:
        url.origin === UNKNOWN_BASE ? address.replace(/[^!#-;=?-[\]_a-z~]/gu, encodeURIComponent) : url.href,
    };
  }
}
