const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/**
 * Returns the direction of most of a text's letters. The first letter would mislead, since an Arabic sentence may
 * start with a Latin name.
 */
export function directionOf(text: string): 'ltr' | 'rtl' {
  const letters = text.slice(0, 400).match(/\p{L}/gu) ?? [];
  return letters.filter((letter) => RIGHT_TO_LEFT.test(letter)).length * 2 > letters.length ? 'rtl' : 'ltr';
}
