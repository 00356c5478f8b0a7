// Writes a count in one of Word's number formats. The formats have the names that Word files give them.

/** A format returns `undefined` for a count that it has no sign for, which is then written in digits. */
type Format = (count: number) => string | undefined;

/** Word stops at this count too. Beyond it, a format that repeats letters would give very long labels. */
const MOST_REPEATS = 30;

/** After the last letter come the doubled letters: y, z, aa, bb. */
const repeating = (letters: string): Format => {
  const signs = [...letters];
  return (count) =>
    count > signs.length * MOST_REPEATS
      ? undefined
      : signs[(count - 1) % signs.length]?.repeat(Math.ceil(count / signs.length));
};

/** After the last sign comes the first again. */
const cycling =
  (signs: string): Format =>
  (count) =>
    signs[(count - 1) % signs.length];

const limited =
  (signs: string): Format =>
  (count) =>
    signs[count - 1];

/** `length` signs that follow each other in Unicode. */
const from = (first: string, length: number) =>
  String.fromCharCode(...Array.from({ length }, (_, at) => first.charCodeAt(0) + at));

const inDigits =
  (digits: string): Format =>
  (count) =>
    String(count).replace(/\d/g, (digit) => digits[Number(digit)]!);

const padded =
  (length: number): Format =>
  (count) =>
    String(count).padStart(length, '0');

const upper =
  (format: Format): Format =>
  (count) =>
    format(count)?.toUpperCase();

/** A system in which the signs' values add up, as Roman numerals do. `values` go from the largest down. */
const adding =
  (signs: string, values: number[], highest: number): Format =>
  (count) => {
    if (count < 1 || count > highest) return undefined;
    return signs.split(' ').reduce((text, sign, at) => {
      const times = Math.floor(count / values[at]!);
      count -= times * values[at]!;
      return text + sign.repeat(times);
    }, '');
  };

const roman = adding(
  'm cm d cd c xc l xl x ix v iv i',
  [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1],
  32_767,
);

const hebrewSum = adding(
  [...'תשרקצפעסנמלכיטחזוהדגבא'].join(' '),
  [400, 300, 200, 100, 90, 80, 70, 60, 50, 40, 30, 20, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1],
  999,
);

/** Counts up to 99 in Chinese characters, which all the languages that use them write alike. */
const counting =
  (ones: string, ten: string): Format =>
  (count) => {
    if (count < 1 || count > 99) return undefined;
    const tens = Math.floor(count / 10);
    return (tens > 1 ? ones[tens - 1]! : '') + (tens ? ten : '') + (ones[(count % 10) - 1] ?? '');
  };

const ONES =
  'one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const ORDINAL_ENDS: [RegExp, string][] = [
  [/one$/, 'first'],
  [/two$/, 'second'],
  [/three$/, 'third'],
  [/ve$/, 'fth'],
  [/y$/, 'ieth'],
  [/(?<=eigh)t$|(?<=nin)e$|$/, 'th'],
];

function inWords(count: number): string | undefined {
  if (count < 1 || count > 999) return undefined;
  if (count < 20) return ONES[count - 1];
  const [head, glue, rest] =
    count < 100
      ? [TENS[Math.floor(count / 10) - 2]!, '-', count % 10]
      : [`${ONES[Math.floor(count / 100) - 1]} hundred`, ' ', count % 100];
  return rest ? head + glue + inWords(rest) : head;
}

function inOrdinalWords(count: number): string | undefined {
  const words = inWords(count);
  return words?.replace(...ORDINAL_ENDS.find(([end]) => end.test(words))!);
}

const capitalised =
  (format: Format): Format =>
  (count) =>
    format(count)?.replace(/^./, (first) => first.toUpperCase());

const ordinal: Format = (count) =>
  count + ((count % 100 > 10 && count % 100 < 14 ? '' : ['', 'st', 'nd', 'rd'][count % 10]) || 'th');

const latin = repeating(from('a', 26));
const russian = repeating('абвгдежзиклмнопрстуфхцчшщыэюя');
const chinese = counting('一二三四五六七八九', '十');
const circled = limited(from('①', 20));

const FORMATS = new Map<string, Format>(
  Object.entries({
    decimal: String,
    decimalHalfWidth: String,
    decimalZero: padded(2),
    // Word calls these three "custom", and states them by an example such as "001, 002, 003, ...".
    decimalZero3: padded(3),
    decimalZero4: padded(4),
    decimalZero5: padded(5),
    lowerLetter: latin,
    upperLetter: upper(latin),
    lowerRoman: roman,
    upperRoman: upper(roman),
    ordinal,
    cardinalText: capitalised(inWords),
    ordinalText: capitalised(inOrdinalWords),
    none: () => '',
    bullet: () => '',
    hex: (count) => count.toString(16).toUpperCase(),
    chicago: repeating('*†‡§'),
    numberInDash: (count) => `- ${count} -`,
    decimalEnclosedCircle: circled,
    decimalEnclosedCircleChinese: circled,
    decimalEnclosedParen: limited(from('⑴', 20)),
    decimalEnclosedFullstop: limited(from('⒈', 20)),
    decimalFullWidth: inDigits(from('０', 10)),
    decimalFullWidth2: inDigits(from('０', 10)),
    hindiNumbers: inDigits(from('०', 10)),
    thaiNumbers: inDigits(from('๐', 10)),
    russianLower: russian,
    russianUpper: upper(russian),
    // Hebrew avoids the two pairs of letters that spell a name of God.
    hebrew1: (count) => hebrewSum(count)?.replace(/יה$/, 'טו').replace(/יו$/, 'טז'),
    hebrew2: limited('אבגדהוזחטיכלמנסעפצקרשת'),
    arabicAlpha: repeating('أبتثجحخدذرزسشصضطظعغفقكلمنهوي'),
    arabicAbjad: repeating('أبجدهوزحطيكلمنسعفصقرشتثخذضظغ'),
    chineseCounting: chinese,
    chineseCountingThousand: chinese,
    japaneseCounting: chinese,
    taiwaneseCounting: chinese,
    taiwaneseCountingThousand: chinese,
    ideographDigital: inDigits('〇一二三四五六七八九'),
    ideographTraditional: limited('甲乙丙丁戊己庚辛壬癸'),
    ideographZodiac: limited('子丑寅卯辰巳午未申酉戌亥'),
    aiueo: cycling(`${from('ｱ', 44)}ｦﾝ`),
    aiueoFullWidth: cycling(
      'アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン',
    ),
    irohaFullWidth: cycling(
      'イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン',
    ),
    ganada: cycling('가나다라마바사아자차카타파하'),
    chosung: cycling('ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ'),
  } satisfies Record<string, Format>),
);

export const isKnownFormat = (format: string) => FORMATS.has(format);

/** Whether a format has words or endings, which Word takes from the text's language. Ours are English. */
export const isWorded = (format: string) => /^(?:ordinal|(?:cardinal|ordinal)Text)$/.test(format);

/** Whether a format has a sign for this count, other than digits in place of one. */
export const canWrite = (count: number, format: string) => FORMATS.get(format)?.(count) !== undefined;

export const formatted = (count: number, format: string) => FORMATS.get(format)?.(count) ?? String(count);
