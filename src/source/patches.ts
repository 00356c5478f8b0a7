/** What takes the place of a stretch of the source. */
export interface Patch {
  from: number;
  to: number;
  html: string;
}

/** The patches in the order of the source, unless some overlap. */
export function inOrder(patches: Patch[]): Patch[] | undefined {
  patches.sort((a, b) => a.from - b.from);
  return patches.every(({ from }, at) => !at || from >= patches[at - 1]!.to) ? patches : undefined;
}

export function patched(source: string, patches: Patch[], from = 0, to = source.length): string {
  let html = '';
  for (const patch of patches) {
    html += source.slice(from, patch.from) + patch.html;
    from = patch.to;
  }
  return html + source.slice(from, to);
}
