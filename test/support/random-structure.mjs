// Documents in which every word occurs once, and replies that change their structure. Because no word repeats, one
// that is lost or doubled shows, wherever it ends up.
import fc from 'fast-check';

const IMAGE = 'data:image/gif;base64,R0lGODlhAQABAAAAACw=';

/** Draws choices from a list of numbers, so that a failing case is that list. */
function drawing(numbers, prefix) {
  let [taken, words] = [0, 0];
  const upTo = (limit) => (numbers[taken++ % numbers.length] + taken * 7) % limit;
  return {
    upTo,
    pick: (items) => items[upTo(items.length)],
    times: (count, make) => Array.from({ length: count }, (_, at) => make(at)),
    // Letters alone, as a number would be a fact to warn of, and a word of its own.
    word: () => `${prefix}${[...String(++words)].map((digit) => 'abcdefghij'[digit]).join('')}`,
  };
}

function documentOf(numbers) {
  const { upTo, pick, times, word } = drawing(numbers, 'old');
  const run = () =>
    pick([
      word,
      word,
      () => `<strong>${word()}</strong>`,
      () => ((own) => `<a href="/${own}">${own}</a>`)(word()),
    ])();
  const line = (most = 5) => times(1 + upTo(most), run).join(' ');
  const items = (tag, depth) =>
    `<${tag}>${times(1 + upTo(3), () => `<li>${line()}${depth && !upTo(3) ? items(pick(['ul', 'ol']), depth - 1) : ''}</li>`).join('')}</${tag}>`;
  const cells = (count, tag = 'td') => times(count, () => `<${tag}>${line(2)}</${tag}>`).join('');
  const table = (rows, head = '') =>
    `<figure class="table"><table>${head}<tbody>${rows.map((row) => `<tr>${row}</tr>`).join('')}</tbody></table></figure>`;
  const blocks = [
    () => `<p>${line()}</p>`,
    () => `<p class="k">${line()}</p>`,
    () => `<p>${line()} <img src="${IMAGE}" alt="${word()}"> ${line()}</p>`,
    () => `<h2>${line()}</h2>`,
    () => `<blockquote><p>${line()}</p><p>${line()}</p></blockquote>`,
    () => items(pick(['ul', 'ol']), 2),
    () => `<p>${line()}</p><figure class="image"><img src="${IMAGE}" alt="${word()}"></figure>`,
    (width = 2 + upTo(2)) =>
      table(
        times(2 + upTo(2), () => cells(width)),
        `<thead><tr>${cells(width, 'th')}</tr></thead>`,
      ),
    () =>
      table([
        `<td rowspan="2">${line(2)}</td>${cells(2)}`,
        cells(2),
        `<td colspan="2">${line(2)}</td>${cells(1)}`,
      ]),
  ];
  return times(2 + upTo(4), () => pick(blocks)()).join('');
}

function replyOf(numbers, { segments, images = [], tables = [] }) {
  const { upTo, pick, times, word } = drawing(numbers, 'new');
  const reply = { segments: [], insertions: [], operations: [] };
  const untagged = ({ text }) => text.replace(/<\/?\d+\/?>/g, '').replace(/ +/g, ' ');
  const any = (among = segments) => pick(among.length ? among : segments);
  const prose = segments.filter(({ cell }) => !cell);
  const cell = () => any(segments.filter(({ cell }) => cell));
  const fellows = ({ cell }) => segments.filter((other) => cell && other.cell?.table === cell.table);
  const stretch = (start = segments.indexOf(any())) =>
    segments.slice(start, start + 1 + upTo(3)).map(({ id }) => id);
  const beside = ({ id }) => ({ [pick(['after', 'before'])]: id });
  const operate = (type, fields) =>
    reply.operations.push({ type, ...fields, ...(!upTo(6) && { group: 'g' }) });
  const write = ({ id }, text, format) =>
    reply.segments.every((other) => other.id !== id) && reply.segments.push({ id, text, format });
  const sizeOf = ({ cell }, axis) => tables.find(({ table }) => table === cell?.table)?.[axis] ?? 1;
  const steps = [
    (own = any()) => write(own, `${own.text} ${word()}`),
    (own = any()) => write(own, own.text.replace(/old[a-j]+/, word())),
    (own = any(prose)) =>
      write(own, `${pick(['## ', '- ', '> ', ''])}${own.text}\n\n- **${word()}**`, 'markdown'),
    (own = any()) => write(own, ''),
    (own = any(prose)) =>
      write(own, '') &&
      reply.insertions.push({
        after: any().id,
        text: `${pick(['## ', '- ', '> ', '', ''])}${untagged(own)}`,
      }),
    (one = any(prose), other = any(prose)) =>
      !reply.segments.length && one !== other && write(one, untagged(other)) && write(other, untagged(one)),
    () => reply.insertions.push({ after: any().id, text: `${pick(['', '- ', '## '])}${word()} ${word()}` }),
    (own = any()) =>
      operate('format-text', {
        segment: own.id,
        quote: pick(untagged(own).split(' ')),
        [pick(['bold', 'italic'])]: !!upTo(3),
      }),
    () => operate('format-text', { segment: any().id, link: pick(['/elsewhere', null]) }),
    () =>
      operate('set-block', {
        segments: stretch(),
        as: pick(['paragraph', 'heading', 'bulleted', 'numbered', 'quote']),
      }),
    () => operate('move-blocks', { segments: stretch(), ...beside(any()) }),
    () => operate('move-blocks', { segments: stretch(), ...beside(any()) }),
    () => operate('remove-blocks', { segments: stretch() }),
    (own = cell()) =>
      own.cell &&
      operate('insert-row', {
        ...beside(own),
        cells: times(sizeOf(own, 'columns'), () => (upTo(4) ? word() : '^^')),
      }),
    (own = cell()) =>
      own.cell && operate('insert-column', { ...beside(own), cells: times(sizeOf(own, 'rows'), word) }),
    (own = cell()) => own.cell && operate(pick(['remove-row', 'remove-column']), { segment: own.id }),
    (own = cell()) =>
      own.cell &&
      operate('order-rows', {
        segments: fellows(own)
          .filter(({ cell }) => cell.column === 2 && cell.row > 1)
          .map(({ id }) => id)
          .reverse(),
      }),
    () => images.length && operate('set-image', { image: pick(images).id, caption: word() }),
    () => operate('replace-text', { find: pick(untagged(any()).split(' ')) || 'none', text: word() }),
  ];
  times(2 + upTo(4), () => pick(steps)());
  return reply;
}

const numbers = fc.array(fc.nat(9999), { minLength: 40, maxLength: 40 });

export const structuredDocuments = numbers.map(documentOf);

/** Functions from a request to a response. Some contradict themselves, and are refused. */
export const structureReplies = numbers.map((own) => {
  let last;
  return Object.assign((request) => (last = replyOf(own, request)), {
    [fc.toStringMethod]: () => JSON.stringify(last),
  });
});

/** How often each word occurs, in the text or as an image's own. */
function countsIn(html) {
  const counts = new Map();
  for (const [word] of html.replace(/ href="[^"]*"/g, '').matchAll(/(?:old|new)[a-j]+/g))
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** The words that are once in both `before` and `whole`, but not once in `part`; and those of `part` that it doubles. */
export function lostOrDoubled(before, whole, part) {
  const [old, all, now] = [before, whole, part].map(countsIn);
  return [...all.keys()].filter(
    (word) => all.get(word) === 1 && (old.has(word) ? now.get(word) !== 1 : now.get(word) > 1),
  );
}

/** Words whose link is not their own any more. Each link of these documents is named after its word. */
export const strayLinks = (html) =>
  [...html.matchAll(/<a href="\/(old[a-j]+)">(.*?)<\/a>/g)]
    .filter(([, own, text]) => /old[a-j]+/.test(text) && !text.includes(own))
    .map(([link]) => link);

export function areRectangular(html) {
  return (html.match(/<table.*?<\/table>/g) ?? []).every((table) => {
    const rows = table.match(/<tr.*?<\/tr>/g);
    const widths = rows.map(() => 0);
    rows.forEach((row, at) => {
      for (const cell of row.match(/<t[dh][ >][^>]*/g) ?? []) {
        const [across, down] = ['colspan', 'rowspan'].map((name) =>
          Number(new RegExp(`${name}="(\\d+)`).exec(cell)?.[1] ?? 1),
        );
        for (let below = at; below < at + down; below++) widths[below] += across;
      }
    });
    return widths.every((width) => width > 0 && width === widths[0]);
  });
}
