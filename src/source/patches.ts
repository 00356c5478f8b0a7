// The merge describes its result as parts: ranges of the source, and new text between them. So it knows where each
// character came from, and can tell the result as the smallest patches without comparing strings.

/** The characters of the source from offset `from` up to `to`. */
export interface Slice {
  from: number;
  to: number;
}

export type Part = Slice | string;

/** Replaces a range of the source with parts, which may come from anywhere in the source. */
export interface Splice extends Slice {
  parts: Part[];
}

/** Replaces a range of the source with `html`. Every character outside the patches of a merge stays as it is. */
export interface Patch extends Slice {
  html: string;
}

export const sliceOf = ({ from, to }: Slice): Slice => ({ from, to });

export const textOf = (source: string, parts: Part[]) =>
  parts.reduce<string>(
    (text, part) => text + (typeof part === 'string' ? part : source.slice(part.from, part.to)),
    '',
  );

/** Sorts the splices by position, in place. Returns `undefined` if any two overlap. */
export function inOrder(splices: Splice[]): Splice[] | undefined {
  splices.sort((a, b) => a.from - b.from);
  return splices.every(({ from }, at) => !at || from >= splices[at - 1]!.to) ? splices : undefined;
}

/** The parts of a range of the source with the splices applied. The splices must be sorted and lie in that range. */
export function spliced(splices: Splice[], { from, to }: Slice): Part[] {
  const parts: Part[] = [];
  for (const splice of splices) {
    parts.push({ from, to: splice.from });
    for (const part of splice.parts) parts.push(part);
    from = splice.to;
  }
  parts.push({ from, to });
  return parts;
}

/** The source with sorted patches applied. */
export function patched(source: string, patches: Patch[]): string {
  const splices = patches.map(({ from, to, html }) => ({ from, to, parts: [html] }));
  return textOf(source, spliced(splices, { from: 0, to: source.length }));
}

/**
 * The slices that can stay where they are, while the others are written again around them. Of all chains in the order
 * of the source, it is the one with the most words, so a split moves an end tag and not the second half.
 */
function staying(source: string, slices: Slice[]): Set<Part> {
  if (slices.every(({ from }, at) => !at || from >= slices[at - 1]!.to)) return new Set(slices);
  interface Chain {
    last: Slice;
    weight: number;
    previous: Chain | undefined;
  }
  // The best chains so far, in the order of their ends. Each weighs more than the one before it.
  const chains: Chain[] = [];
  for (const last of slices) {
    const words = source.slice(last.from, Math.min(last.to, last.from + 2000)).replace(/<[^>]*>?|\s/g, '');
    const previous = chains.findLast((chain) => chain.last.to <= last.from);
    const weight = (previous?.weight ?? 0) + last.to - last.from + 1000 * words.length;
    const at = chains.findLastIndex((chain) => chain.last.to <= last.to) + 1;
    if (at && chains[at - 1]!.weight >= weight) continue;
    let end = at;
    while (chains[end] && chains[end]!.weight <= weight) end++;
    chains.splice(at, end - at, { last, weight, previous });
  }
  const kept = new Set<Part>();
  for (let chain = chains.at(-1); chain; chain = chain.previous) kept.add(chain.last);
  return kept;
}

/** The patch without the whole tags and the white space that it would replace with themselves at its ends. */
export function trimmed(source: string, { from, to, html }: Patch): Patch {
  if (from === to || !html) return { from, to, html };
  const tokensOf = (text: string) => text.match(/<[^<>]*>|\s+|[^<\s]+|</g) ?? [];
  const [old, fresh] = [tokensOf(source.slice(from, to)), tokensOf(html)];
  let head = 0;
  while (head < old.length && old[head] === fresh[head]) from += old[head++]!.length;
  while (head < old.length && head < fresh.length && old.at(-1) === fresh.at(-1)) {
    to -= old.pop()!.length;
    fresh.pop();
  }
  return { from, to, html: fresh.slice(head).join('') };
}

/** Divides a splice into the smallest ones that have the same effect, by leaving what it keeps where it is. */
export function narrowed(source: string, splice: Splice): Splice[] {
  const isInside = (part: Part): part is Slice =>
    typeof part !== 'string' && splice.from <= part.from && part.from < part.to && part.to <= splice.to;
  // One slice object may be in the list twice, as for a copied block, so each gets its own.
  const given = splice.parts.map((part) => (typeof part === 'string' ? part : sliceOf(part)));
  const kept = staying(source, given.filter(isInside));
  const splices: Splice[] = [{ from: splice.from, to: splice.to, parts: [] }];
  for (const part of given) {
    const last = splices.at(-1)!;
    if (typeof part === 'string' || !kept.has(part)) last.parts.push(part);
    else {
      last.to = part.from;
      splices.push({ from: part.to, to: splice.to, parts: [] });
    }
  }
  return splices.filter(({ from, to, parts }) => to > from || parts.length);
}
