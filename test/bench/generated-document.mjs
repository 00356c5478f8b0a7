/** Seeded, so that a run can be repeated. Gives whole numbers below `limit`. */
export function randomFrom(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

const PIXEL =
  'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==';

/**
 * About 30,000 words with the markup of an encyclopedia's article: links, citations, emphasis, figures, tables whose
 * cells repeat, and a long list of references. More than half of its characters are tags.
 */
export function generatedDocument() {
  const random = randomFrom(1);
  const syllables = 'ka lo mi ne su ta ri po de va en or ul is am'.split(' ');
  const words = Array.from({ length: 3000 }, () =>
    Array.from({ length: 1 + random(4) }, () => syllables[random(15)]).join(''),
  );
  const word = () => words[random(1 + random(words.length))];
  const many = (count, make, glue = '') => Array.from({ length: count }, (_, nth) => make(nth)).join(glue);
  const phrase = (least, most) => many(least + random(most - least + 1), word, ' ');
  const title = (least, most) => phrase(least, most).replace(/^./, (letter) => letter.toUpperCase());
  const link = (text) =>
    `<a href="https://www.example.org/articles/${many(3 + random(3), word, '_')}">${text}</a>`;
  let cited = 0;
  const citation = () =>
    `<a href="https://www.example.org/articles/Long_article#cite_note-${++cited}">[${cited}]</a>`;
  const sentence = () =>
    `${title(4, 9)} ${link(phrase(1, 3))} ${phrase(3, 7)} ${random(3) ? link(word()) : `<em>${phrase(1, 3)}</em>`} ${phrase(2, 5)}.${random(2) ? citation() : ''}`;
  const figure = () =>
    `<figure class="image"><img src="${PIXEL}" alt="${title(3, 6)}" width="220"><figcaption>${title(4, 9)}</figcaption></figure>`;
  const row = () => `<tr><th>${link(title(1, 2))}</th><td>${random(2) ? 'Yes' : 'No'}</td></tr>`;
  const table = () => `<figure class="table"><table><tbody>${many(8, row)}</tbody></table></figure>`;
  const list = () => `<ul>\n${many(4, () => `\t<li>${link(title(2, 5))}</li>\n`)}</ul>`;
  const section = (nth) =>
    [
      `<h${nth % 4 ? 3 : 2}>${title(1, 3)}</h${nth % 4 ? 3 : 2}>`,
      figure(),
      many(5, () => `<p>${many(2 + random(4), sentence, '\n\t')}</p>`, '\n\n'),
      nth % 10 ? list() : table(),
    ].join('\n\n');
  const reference = () =>
    `\t<li><strong>${link('^')}</strong> ${title(2, 2)} (${1990 + random(30)}). ${link(`"${title(4, 9)}"`)}. <i>${title(1, 3)}</i>.</li>\n`;
  return `${many(56, section, '\n\n')}\n\n<h2>References</h2>\n\n<ol>\n${many(cited, reference)}</ol>`;
}
