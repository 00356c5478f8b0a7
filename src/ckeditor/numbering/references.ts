// Keeps the text of cross-references up to date, and never overwrites words that the writer has put into one.

import type { ModelWriter } from 'ckeditor5';
import { type GeneralHtmlValue, partsOf, valueOfParts } from '../../edits/document/general-html.js';
import { REFERENCE } from '../../html/numbering-attributes.js';
import { isUndoneExactly } from '../internals/exact-undo.js';
import type { Outline, Reference } from './outline.js';

const keyOf = ({ id, kind }: Reference) => `${kind} ${id}`;

/** The texts of references, by their kind and target. */
class Texts extends Map<string, Set<string>> {
  add(references: Reference[]): this {
    for (const each of references)
      this.set(keyOf(each), (this.get(keyOf(each)) ?? new Set<string>()).add(each.text));
    return this;
  }
}

const rangeOf = (writer: ModelWriter, { block }: Reference, from: number, to: number) =>
  writer.createRange(writer.createPositionAt(block, from), writer.createPositionAt(block, to));

function replace(writer: ModelWriter, reference: Reference, text: string): void {
  const { block, from, to } = reference;
  writer.insertText(text, [...block.getChildAtOffset(from)!.getAttributes()], block, to);
  writer.remove(rangeOf(writer, reference, from, to));
}

/** Takes the words before and after `text` out of a reference. */
function narrow(writer: ModelWriter, reference: Reference, text: string): void {
  const start = reference.from + reference.text.indexOf(text);
  for (const [from, to] of [
    [reference.from, start],
    [start + text.length, reference.to],
  ] as const)
    for (const key of ['linkHref', 'htmlA'])
      writer.removeAttribute(key, rangeOf(writer, reference, from, to));
}

/** Makes an ordinary link of a reference. */
function detach(writer: ModelWriter, reference: Reference): void {
  const { block, from, to } = reference;
  const parts = partsOf(block.getChildAtOffset(from)!.getAttribute('htmlA'));
  const others = valueOfParts(
    parts.filter((part) => !(JSON.parse(part) as GeneralHtmlValue).attributes?.[REFERENCE]),
  );
  if (others) writer.setAttribute('htmlA', others, rangeOf(writer, reference, from, to));
  else writer.removeAttribute('htmlA', rangeOf(writer, reference, from, to));
}

export class ReferenceTexts {
  /** What the references said after the last change. */
  #latest = new Texts();
  /** What they have ever said. A reference that was cut or copied comes back with one of these texts. */
  readonly #earlier = new Texts();

  remember({ references }: Outline): void {
    this.#latest = new Texts().add(references);
    this.#earlier.add(references);
  }

  /** Deals with the references in which the change in progress has put other words. */
  releaseEdited(writer: ModelWriter, outline: Outline): void {
    const { batch } = writer;
    for (const reference of outline.references) {
      const known = [...((batch.isTyping ? this.#latest : this.#earlier).get(keyOf(reference)) ?? [])];
      const right = outline.textFor(reference);
      if (reference.text === right || known.includes(reference.text)) continue;
      // Words that a model or a paste has put around a number are not part of it, but further digits would be.
      const isWithin = (text: string) =>
        reference.text.includes(text) && (batch.isTyping || !/\d/.test(reference.text.replace(text, '')));
      const [kept] = known.filter(isWithin).sort((a, b) => b.length - a.length);
      if (kept) narrow(writer, reference, kept);
      // If an accepted suggestion has rewritten the number, `update` puts it right.
      else if (!isUndoneExactly(batch) && (right ?? known.length)) detach(writer, reference);
    }
  }

  update(writer: ModelWriter, outline: Outline): void {
    for (const reference of outline.references.toReversed()) {
      const text = outline.textFor(reference);
      if (!text || text === reference.text) continue;
      replace(writer, reference, text);
      for (const texts of [this.#latest, this.#earlier]) texts.add([{ ...reference, text }]);
    }
  }
}
