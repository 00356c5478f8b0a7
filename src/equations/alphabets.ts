// Unicode has a character for each bold, script or double-struck letter. Word and older MathML name a font instead.

/** In the terms of OMML. A `style` is plain, bold, italic or both. */
export interface Font {
  script: string;
  style: string;
}

/** The names of `mathvariant`, in the order of the Latin alphabets that start at U+1D400. */
const VARIANTS =
  `bold italic bold-italic script bold-script fraktur double-struck bold-fraktur sans-serif bold-sans-serif
  sans-serif-italic sans-serif-bold-italic monospace`.split(/\s+/);

/** Each block has a first code point, the length of one alphabet, and its variants as indexes of `VARIANTS`. */
const BLOCKS: [number, number, number[]][] = [
  [0x1d400, 52, VARIANTS.map((_, at) => at)],
  [0x1d6a8, 58, [0, 1, 2, 9, 11]],
  [0x1d7ce, 10, [0, 6, 8, 9, 12]],
];

/** These letters were in Unicode before their alphabets, which have gaps for them. */
const EARLIER = { italic: 'ℎ', script: 'ℬℰℱℋℐℒℳℛℯℊℴ', fraktur: 'ℭℌℨ', 'double-struck': 'ℂℍℕℙℚℝℤ' };

/** Normalising would turn these into their more common forms, such as ϕ into φ. They end each Greek alphabet. */
const GREEK_VARIANTS = 'ϵϑϰϕϱϖ';

const STYLED = new Map<string, { letter: string; variant: string }>();
for (const [first, length, variants] of BLOCKS)
  for (let at = 0; at < length * variants.length; at++) {
    const char = String.fromCodePoint(first + at);
    const letter = GREEK_VARIANTS[(at % length) - 52] ?? char.normalize('NFKC');
    if (letter !== char) STYLED.set(char, { letter, variant: VARIANTS[variants[Math.floor(at / length)]!]! });
  }
for (const [variant, chars] of Object.entries(EARLIER))
  for (const char of chars) STYLED.set(char, { letter: char.normalize('NFKC'), variant });

const BY_VARIANT = new Map(Array.from(STYLED, ([char, { letter, variant }]) => [variant + letter, char]));

/** The plain letter and the `mathvariant` of a character such as ℝ. */
export const unstyled = (char: string) => STYLED.get(char);

export const styled = (text: string, variant: string) =>
  text.replace(/[^]/gu, (letter) => BY_VARIANT.get(variant + letter) ?? letter);

export const fontOf = (variant: string): Font => ({
  script: /script|fraktur|double-struck|sans-serif|monospace/.exec(variant)?.[0] ?? 'roman',
  style: (variant.includes('bold') ? 'b' : '') + (variant.includes('italic') ? 'i' : '') || 'p',
});
