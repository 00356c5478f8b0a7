import { hashOf } from '../edits/document/hash.js';
import { fragmentOf } from '../html/fragment.js';
import { UNKNOWN_BASE, wordLinkOf } from '../html/policy/urls.js';
import type { HtmlElement } from '../html/tree.js';
import { SWITCHES, referenceKindOf } from '../numbering/references.js';
import type { Link } from './format.js';
import { xmlSafe } from './text.js';

/** The ids that are names of Word's own bookmarks. They keep their names. */
const WORDS_OWN = /^_(?:Ref|Toc)\d{1,30}$/;

/** Turns the links of one exported document into Word hyperlinks and bookmarks. */
export class Links {
  /** The bookmark name for each linked id. The names are numbered, because Word allows few characters in them. */
  readonly #bookmarks: Map<string, string>;
  readonly #placed = new Set<string>();

  constructor(
    targets: Set<string>,
    private readonly baseUrl: string | undefined,
    /** The ids of the headings whose text a cross-reference repeats. Their bookmarks must enclose that text. */
    readonly quoted: Set<string>,
    /** The elements that have an id. */
    readonly elements: Map<string, HtmlElement>,
    /** Whether the document has cross-references or a table of contents. */
    hasFields: boolean,
  ) {
    const taken = new Set(targets);
    const nameOf = (id: string, at: number) => {
      if (WORDS_OWN.test(id) || !hasFields) return WORDS_OWN.test(id) ? id : `_Link${at + 1}`;
      // A table of contents adds a link for each new heading. A review would take shifted numbers for changed links.
      let number = parseInt(hashOf(id), 36);
      while (taken.has(`_Ref${number}`)) number++;
      taken.add(`_Ref${number}`);
      return `_Ref${number}`;
    };
    this.#bookmarks = new Map([...targets].map((id, at) => [id, id ? nameOf(id, at) : '_top']));
  }

  /** The bookmark to put at the first element with this id, if a link points there. */
  bookmarkAt(id: string | undefined): string | undefined {
    if (!id || !this.#bookmarks.has(id) || this.#placed.has(id)) return undefined;
    this.#placed.add(id);
    return this.#bookmarks.get(id);
  }

  /** The field for a link that is a cross-reference of this kind. One whose target is gone would be an error in Word. */
  referenceTo(href: string, kind: string | undefined): Link | undefined {
    const [known, id] = [referenceKindOf(kind), fragmentOf(href)];
    if (!known || !href.startsWith('#') || !this.elements.has(id)) return undefined;
    const bookmark = this.#bookmarks.get(id)!;
    return { bookmark, field: ['REF', bookmark, SWITCHES[known], '\\h'].filter(Boolean).join(' ') };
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
