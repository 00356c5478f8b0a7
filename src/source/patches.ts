// The result of a merge is a list of patches to the source. Every character outside them stays as it is.

/** Replaces the characters of the source from offset `from` up to `to` with `html`. */
export interface Patch {
  from: number;
  to: number;
  html: string;
}

/** Sorts the patches by position, in place. Returns `undefined` if any two overlap. */
export function inOrder(patches: Patch[]): Patch[] | undefined {
  patches.sort((a, b) => a.from - b.from);
  return patches.every(({ from }, at) => !at || from >= patches[at - 1]!.to) ? patches : undefined;
}

/** The source from `from` up to `to`, with the patches applied. The patches must be sorted and lie in that range. */
export function patched(source: string, patches: Patch[], from = 0, to = source.length): string {
  let html = '';
  for (const patch of patches) {
    html += source.slice(from, patch.from) + patch.html;
    from = patch.to;
  }
  return html + source.slice(from, to);
}
