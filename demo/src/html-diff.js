import { diffWordsWithSpace } from 'diff';

/** How much unchanged HTML is shown on each side of a change. */
const AROUND = 60;

function shortened(text, isFirst, isLast) {
  const [head, tail] = [isFirst ? 0 : AROUND, isLast ? 0 : AROUND];
  const leftOut = text.length - head - tail;
  return leftOut > AROUND
    ? `${text.slice(0, head)}${isFirst ? '' : '\n'}⋯\n${text.slice(text.length - tail)}`
    : text;
}

/** The nodes that show how two versions of some HTML differ, and how many characters of the first are left. */
export function htmlDiff(before, after) {
  // Two unrelated documents could take minutes.
  const parts = diffWordsWithSpace(before, after, { timeout: 500 });
  if (!parts) return undefined;
  const nodes = parts.map(({ value, added, removed }, at) =>
    added || removed
      ? Object.assign(document.createElement(added ? 'ins' : 'del'), { textContent: value })
      : shortened(value, !at, at === parts.length - 1),
  );
  const kept = parts.reduce(
    (sum, { value, added, removed }) => sum + (added || removed ? 0 : value.length),
    0,
  );
  return { nodes, kept };
}
