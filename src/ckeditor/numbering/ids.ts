// Gives a heading or a clause the id that a link needs.

import type { ModelWriter } from 'ckeditor5';
import { attributesOn, write } from './holders.js';
import type { Outline, Section } from './outline.js';

const LONGEST_SLUG = 40;

/** The ids of Word's own bookmarks look like this. Two people who add one at the same time will not pick the same. */
const randomId = () => `_Ref${100_000_000 + Math.floor(Math.random() * 900_000_000)}`;

/** Chooses ids for the sections of an outline that have none of their own. */
export class Ids {
  readonly #planned = new Map<Section, string>();
  readonly #taken: Set<string>;

  /** `isUnfinished` says which heading is still being typed, so that its words would make a poor id. */
  constructor(
    outline: Outline,
    private readonly isUnfinished: (section: Section) => boolean = () => false,
  ) {
    this.#taken = new Set([...outline.targets.keys(), ...outline.references.map(({ id }) => id)]);
  }

  of(section: Section): string {
    const own = attributesOn(section).id;
    if (own) return own;
    if (!this.#planned.has(section)) {
      const words =
        (!this.isUnfinished(section) && section.title?.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu)) || [];
      const slug = [...words.join('-')].slice(0, LONGEST_SLUG).join('').replace(/-$/, '');
      let id = slug || randomId();
      for (let nth = 2; this.#taken.has(id); nth++) id = slug ? `${slug}-${nth}` : randomId();
      this.#taken.add(id);
      this.#planned.set(section, id);
    }
    return this.#planned.get(section)!;
  }

  write(writer: ModelWriter, section: Section): string {
    const id = this.of(section);
    write(writer, section, 'attributes', { id });
    return id;
  }
}
