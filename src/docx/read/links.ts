import { wordLinkOf } from '../../html/policy/urls.js';
import { MOST, inMegabytes, tooLarge } from './refusals.js';
import type { Warnings } from './warnings.js';

const LONGEST_ADDRESS = 8192;

/** Where the links of one file lead. */
export class Links {
  /** The bookmarks that they name. */
  readonly targets = new Set<string>();

  #written = 0;

  constructor(private readonly warnings: Warnings) {}

  /** The HTML may repeat an address for each run that has it. */
  count(href: string): void {
    if ((this.#written += href.length) > MOST.xmlBytes)
      throw tooLarge(`has more than ${inMegabytes(MOST.xmlBytes)} of links`);
  }

  /** Nothing for an address that would run script or open a local file. */
  to(address: string | undefined, bookmark: string | undefined): string | undefined {
    const href = (address ?? '').trim() + (bookmark ? `#${bookmark}` : '');
    if (href.startsWith('#')) this.targets.add(href.slice(1));
    const isSafe = href.length <= LONGEST_ADDRESS && !href.startsWith('\\\\') && !!wordLinkOf(href);
    if (!isSafe) this.warnings.add('link', href);
    return (isSafe && href) || undefined;
  }

  /** The link that a field makes. No field is carried out: each shows the text that Word last gave it. */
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
