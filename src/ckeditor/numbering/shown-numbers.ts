// Shows the right number where the stored one is out of date, as in suggest mode, and marks references that lead nowhere.
// Neither changes the document.

import { type ModelElement, Plugin } from 'ckeditor5';
import { REFERENCE } from '../../html/numbering-attributes.js';
import { labelStyleOf } from '../../numbering/markup.js';
import { fragmentOf } from '../../html/fragment.js';
import { mediaOf } from '../media/host.js';
import { adoptLateStyles } from '../styles.js';
import { isInItem, labelStyleOn } from './holders.js';
import css from './numbering.css';
import type { Outline, Reference, Section } from './outline.js';
import { Renumbering } from './renumbering.js';

const LABEL = '--_label';
const BROKEN = 'data-rte-broken';

export class ShownNumbers extends Plugin {
  /** The DOM elements that show another label than their stored one. */
  #corrected: HTMLElement[] = [];
  #outdated: { outline: Outline; sections: Section[]; references: Reference[] } | undefined;
  /** The links that are marked as leading nowhere. */
  #broken: HTMLElement[] = [];

  static get pluginName() {
    return 'RteShownNumbers' as const;
  }

  init(): void {
    const { editor } = this;
    const { view } = editor.editing;
    adoptLateStyles(editor.config.get('ui.overlayContainer') as Element, css);
    const empty = mediaOf(editor).t('contentsEmpty');
    view.change((writer) => writer.setStyle('--_no-contents', labelStyleOf(empty), view.document.getRoot()!));
    this.listenTo(view, 'render', () => this.#draw(), { priority: 'low' });
    this.#draw();
  }

  #draw(): void {
    const { outline } = this.editor.plugins.get(Renumbering);
    if (this.#outdated?.outline !== outline) {
      const sections = outline.sections.filter(
        (each) => each.numeral && labelStyleOf(each.numeral.label) !== labelStyleOn(each),
      );
      this.#outdated = {
        outline,
        sections,
        references: outline.references.filter((each) => !outline.textFor(each)),
      };
    }
    this.#markBroken(this.#outdated.references);
    const labels = new Map(
      this.#outdated.sections.map((each) => [this.#elementOf(each), labelStyleOf(each.numeral!.label)]),
    );
    for (const element of this.#corrected) if (!labels.has(element)) element.style.removeProperty(LABEL);
    for (const [element, label] of labels) element?.style.setProperty(LABEL, label);
    this.#corrected = [...labels.keys()].filter((element) => !!element);
  }

  #markBroken(references: Reference[]): void {
    const links = references.flatMap(({ block, id, kind }) =>
      [...(this.#domOf(block)?.querySelectorAll<HTMLElement>(`a[${REFERENCE}="${kind}"]`) ?? [])].filter(
        (link) => fragmentOf(link.getAttribute('href') ?? '') === id,
      ),
    );
    for (const link of this.#broken)
      if (!links.includes(link)) for (const name of [BROKEN, 'title']) link.removeAttribute(name);
    for (const link of links) {
      link.toggleAttribute(BROKEN, true);
      link.title = mediaOf(this.editor).t('referenceBroken');
    }
    this.#broken = links;
  }

  #elementOf(section: Section): HTMLElement | undefined {
    const element = this.#domOf(section.blocks[0]!);
    return (isInItem(section) ? element?.closest('li') : element) ?? undefined;
  }

  #domOf(block: ModelElement): HTMLElement | undefined {
    const { mapper, view } = this.editor.editing;
    const shown = mapper.toViewElement(block);
    return shown && view.domConverter.mapViewToDom(shown);
  }
}
