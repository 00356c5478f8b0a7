import { diffWordsWithSpace } from 'diff';

/** How much unchanged HTML is shown on each side of a change. */
const AROUND = 60;
const EMBEDDED_FILE = /data:[\w/+.-]+;base64,[\w+/=]+/g;

function shortened(text, isFirst, isLast) {
  const [head, tail] = [isFirst ? 0 : AROUND, isLast ? 0 : AROUND];
  const leftOut = text.length - head - tail;
  return leftOut > AROUND
    ? `${text.slice(0, head)}${isFirst ? '' : '\n'}⋯\n${text.slice(text.length - tail)}`
    : text;
}

/** The nodes that show how two versions of some HTML differ, and how many characters of the first are left. */
export function htmlDiff(before, after) {
  // An embedded image has millions of characters. It is compared, and shown, as one short label.
  const labels = new Map();
  const labelOf = (file) => labels.get(file) ?? labels.set(file, `data:embedded${labels.size + 1}`).get(file);
  const [old, now] = [before, after].map((html) => html.replace(EMBEDDED_FILE, labelOf));
  // Two unrelated documents could take minutes.
  const parts = diffWordsWithSpace(old, now, { timeout: 500 });
  if (!parts) return undefined;
  const nodes = parts.map(({ value, added, removed }, at) =>
    added || removed
      ? Object.assign(document.createElement(added ? 'ins' : 'del'), { textContent: value })
      : shortened(value, !at, at === parts.length - 1),
  );
  const files = new Map([...labels].map(([file, label]) => [label, file]));
  const unchanged = parts.filter(({ added, removed }) => !added && !removed).map(({ value }) => value);
  const kept = unchanged.join('').replace(/data:embedded\d+/g, (label) => files.get(label) ?? label).length;
  return { nodes, kept };
}
