import { wordLinkOf } from '../../html/policy/urls.js';
import { MOST, inMegabytes, tooLarge } from './refusals.js';
import type { Warnings } from './warnings.js';

const LONGEST_ADDRESS = 8192;

/** Turns the hyperlinks and link fields of one imported Word file into `href` values. */
export class Links {
  /** The names of the bookmarks that the links point at. */
  readonly targets = new Set<string>();

  #written = 0;

  constructor(private readonly warnings: Warnings) {}

  /**
   * Counts a URL towards the size limit each time that it is written, because the HTML may repeat it for every run of a
   * link.
   */
  count(href: string): void {
    if ((this.#written += href.length) > MOST.xmlBytes)
      throw tooLarge(`has more than ${inMegabytes(MOST.xmlBytes)} of links`);
  }

  /**
   * The `href` for a link. A URL that is too long, is a network path or has a scheme that is not allowed gives a
   * warning and `undefined`.
   */
  to(address: string | undefined, bookmark: string | undefined): string | undefined {
    const href = (address ?? '').trim() + (bookmark ? `#${bookmark}` : '');
    if (href.startsWith('#')) this.targets.add(href.slice(1));
    const isSafe = href.length <= LONGEST_ADDRESS && !href.startsWith('\\\\') && !!wordLinkOf(href);
    if (!isSafe) this.warnings.add('link', href);
    return (isSafe && href) || undefined;
  }

  /**
   * The `href` for a Word field such as `HYPERLINK` or `REF`, if it is a link. Fields are never evaluated: each keeps
   * the text that Word saved.
   */
  ofField(instruction: string): string | undefined {
    const [name = '', ...words] = Array.from(
      instruction.slice(0, 10_000).matchAll(/"([^"]*)"|\S+/g),
      ([word, quoted]) => quoted ?? word,
    );
    if (/^(?:PAGE|NOTE)?REF$/i.test(name)) return words.includes('\\h') ? this.to('', words[0]) : undefined;
    if (name.toUpperCase() !== 'HYPERLINK') return undefined;
    const address = words.find((word, at) => !/^\\\w$/.test(word) && !/^\\[lot]$/.test(words[at - 1] ?? ''));
    return this.to(address, words.includes('\\l') ? words[words.indexOf('\\l') + 1] : undefined);
  }
}
