// A symbol font draws its own signs at the codes of ordinary letters, so an "m" in the font Symbol shows as "μ". This
// turns such codes into the Unicode characters that a reader sees.

import { codePoint } from 'dingbat-to-unicode';
import type { Warnings } from './warnings.js';
import { type Xml, childrenOf, valueOf } from './xml.js';

/** The fonts of a run. Word uses `ascii` for the codes below 128, and `hAnsi` for the others. */
export interface Fonts {
  ascii?: string;
  hAnsi?: string;
}

const UNKNOWN = '□';
/** Word stores a symbol font's code either as it is, or in this range of private characters. */
const PRIVATE = /[\uf020-\uf0ff]/;
/** The characters that Windows puts at the codes 128 to 159. */
const WINDOWS_CODES = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const table = (codes: string, signs: string) =>
  new Map([...signs].map((sign, at) => [codes.charCodeAt(at), sign]));

/** Signs that the library lacks, and those for which its exact character is in few fonts while a like one is in all. */
const OWN_SIGNS = new Map([
  [
    'wingdings',
    table(
      '(*lnopq\x9f\xa1\xa7\xa8\xd8\xdf\xe0\xe1\xe2\xe7\xe8\xf0\xfb\xfc\xfd\xfe',
      '☎✉●■□☐❑•○▪☐➢←→↑↓⬅➔⇨✗✓☒☑',
    ),
  ],
  ['wingdings 2', table('OPQS\xa3', '✗✓☒☒☐')],
  ['zapf dingbats', table('%*+Hlnstuw\xa8\xa9\xaa\xab\xd5\xd6\xd7', '☎☛☞★●■▲▼◆◗♣♦♥♠→↔↕')],
  ['mt extra', table('DIKLMNOUfhlmo', 'ƛ∩…⋯⋮⋰⋱∪≻ℏℓ∓∘')],
]);

const FAMILIES: [name: RegExp, family: string][] = [
  [/^(?:symbol ?(?:mt|ps|psmt|std)?|standard symbols (?:l|ps)|euclid symbol|mt symbol)$/, 'symbol'],
  [/^wingdings(?:[ -]regular)?$/, 'wingdings'],
  [/^wingdings ?2$/, 'wingdings 2'],
  [/^wingdings ?3$/, 'wingdings 3'],
  [/^webdings$/, 'webdings'],
  [/^(?:(?:itc )?zapf ?dingbats(?: bt| itc)?|dingbats|monotype sorts|d050000l)$/, 'zapf dingbats'],
  [/^(?:mt|euclid) extra$/, 'mt extra'],
  [/dings|dingbats|^(?:marlett|bookshelf symbol|ms outlook|ms reference specialty|wp [a-z]+)/, 'unknown'],
];

/** Unicode's block of dingbats has the order of Zapf Dingbats, except for the signs that other blocks had already. */
function zapfDingbat(code: number): string | undefined {
  if (code >= 0xac && code <= 0xb5) return String.fromCharCode(0x2460 + code - 0xac);
  if (code > 0x20 && code < 0x7f) return String.fromCharCode(0x26e0 + code);
  return code > 0xa0 && code < 0xff && code !== 0xf0 ? String.fromCharCode(0x26c0 + code) : undefined;
}

function signOf(family: string, code: number): string | undefined {
  if (code === 0x20) return ' ';
  const own = OWN_SIGNS.get(family)?.get(code);
  return own ?? (family === 'zapf dingbats' ? zapfDingbat(code) : codePoint(family, code)?.string);
}

/** The code of a character in a symbol font. It has none if Word takes it from another font, as it does a real "μ". */
function codeOf(char: string): number | undefined {
  const code = char.charCodeAt(0);
  if (PRIVATE.test(char) || (code >= 0x20 && code <= 0xff)) return code & 0xff;
  return WINDOWS_CODES.includes(char) ? 0x80 + WINDOWS_CODES.indexOf(char) : undefined;
}

/** The symbol fonts of one file. */
export class SymbolFonts {
  readonly #families = new Map<string, string | undefined>();
  /** The fonts that the file's font table marks as symbol fonts. Programs also mark some ordinary fonts so. */
  readonly #marked: Set<string | undefined>;

  constructor(
    fontTable: Xml | undefined,
    private readonly warnings: Warnings,
  ) {
    const marked = childrenOf(fontTable, 'font').filter((font) => valueOf(font, 'charset') === '02');
    this.#marked = new Set(marked.map(({ attributes }) => attributes.name ?? UNKNOWN));
  }

  /** A run's text as its fonts show it. */
  shown(text: string, { ascii, hAnsi }: Fonts = {}): string {
    const isPlain = (font?: string) => !this.#familyOf(font) && !this.#marked.has(font);
    if (isPlain(ascii) && isPlain(hAnsi) && !PRIVATE.test(text)) return text;
    return text.replace(/[^\t\n ]/gu, (char) => {
      const isPrivate = PRIVATE.test(char);
      const font = char < '\x80' || (isPrivate && !this.#familyOf(hAnsi)) ? ascii : hAnsi;
      const [family, code] = [this.#familyOf(font), codeOf(char)];
      // A no-break space is typed as such in any font, although Symbol has a "€" at its code.
      if (code === undefined || char === '\u00a0') return char;
      if (family) return signOf(family, code) ?? (this.warnings.add('symbol', font), UNKNOWN);
      if (isPrivate || (this.#marked.has(font) && char !== '•')) this.warnings.add('symbolFont', font);
      return char;
    });
  }

  /** A list's bullet as its font shows it. An unknown one gives no warning, since any bullet will do for it. */
  bulletShown(text: string, { ascii, hAnsi }: Fonts = {}): string | undefined {
    const [family, code] = [this.#familyOf(ascii ?? hAnsi), codeOf(text)];
    return family && code && text.length === 1 ? signOf(family, code) : text;
  }

  /** The character for a code that is given with its font, as by Word's "Insert Symbol". */
  signAt(code: number, font = ''): string {
    const isOwn = this.#familyOf(font) && (code <= 0xff || code >> 8 === 0xf0);
    if (isOwn) return this.shown(String.fromCharCode(0xf000 | code), { ascii: font });
    const plain = code >> 8 === 0xf0 && /^(?:|\(normal text\))$/.test(font) ? code & 0xff : code;
    if (plain >= 0x20 && plain < 0xd800) return WINDOWS_CODES[plain - 0x80] ?? String.fromCharCode(plain);
    this.warnings.add('symbol', font);
    return UNKNOWN;
  }

  #familyOf(font: string | undefined): string | undefined {
    if (!font) return undefined;
    if (!this.#families.has(font)) {
      // LibreOffice may list further fonts after a semicolon.
      const name = font.slice(0, 100).replace(/;.*/s, '').trim().toLowerCase();
      this.#families.set(font, FAMILIES.find(([pattern]) => pattern.test(name))?.[1]);
    }
    return this.#families.get(font);
  }
}
