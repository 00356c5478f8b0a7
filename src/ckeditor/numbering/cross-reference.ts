// The command that inserts a cross-reference, and its dialog.

import { Command } from 'ckeditor5';
import { REFERENCE } from '../../html/numbering-attributes.js';
import { hrefOf } from '../../numbering/contents.js';
import { type ReferenceKind, referenceText } from '../../numbering/references.js';
import { field, select } from '../media/fields.js';
import { openFormDialog } from '../media/form-dialog.js';
import { mediaOf } from '../media/host.js';
import { blockAt, outlineOf } from './commands.js';
import { Ids } from './ids.js';
import { type Outline, type Section, wordsOf } from './outline.js';

const LONGEST_NAME = 70;
const KINDS = ['full', 'number', 'text'] as const;

export const targetsIn = ({ sections }: Outline) =>
  sections.filter(({ numeral, title }) => numeral?.label || title);

/** How a list names a heading or a clause: by its full number and its first words. */
export function nameOf(section: Section): string {
  const name = [...`${referenceText('full', section) ?? ''} ${wordsOf(section.blocks[0]!)}`.trim()];
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME).join('')}…` : name.join('');
}

export class CrossReferenceCommand extends Command {
  override refresh(): void {
    const { model } = this.editor;
    this.isEnabled =
      model.schema.checkAttributeInSelection(model.document.selection, 'linkHref') &&
      targetsIn(outlineOf(this.editor)).length > 0;
  }

  override execute(): void {
    const { t } = mediaOf(this.editor);
    const targets = targetsIn(outlineOf(this.editor));
    const target = select(
      targets.map((section, at) => [String(at), nameOf(section)]),
      '0',
    );
    const kind = select([], '');
    const chosen = () => targets[Number(target.value)]!;
    // Each kind is offered by what it would say.
    const offerKinds = () => {
      const kinds = new Map(KINDS.toReversed().map((each) => [referenceText(each, chosen()), each]));
      const offered = KINDS.filter(
        (each) => referenceText(each, chosen()) && [...kinds.values()].includes(each),
      );
      kind.replaceChildren(...offered.map((each) => new Option(referenceText(each, chosen()), each)));
    };
    Object.assign(target, { size: Math.max(2, Math.min(targets.length, 8)), onchange: offerKinds });
    offerKinds();
    openFormDialog(this.editor, {
      title: t('crossReference'),
      className: 'rte-reference-form',
      content: [field(t('referenceTarget'), target), field(t('referenceText'), kind)],
      submitLabel: t('referenceInsert'),
      submit: () => {
        const isInserted = this.#insert(chosen(), kind.value as ReferenceKind);
        if (!isInserted) target.setCustomValidity(t('referenceBroken'));
        target.reportValidity();
        target.setCustomValidity('');
        return isInserted;
      },
    });
  }

  /** Returns false if the target is gone, as after a colleague's edit while the dialog was open. */
  #insert(chosen: Section, kind: ReferenceKind): boolean {
    const { editor } = this;
    const [{ model }, outline] = [editor, outlineOf(editor)];
    const targets = targetsIn(outline);
    const target =
      targets.find(({ key, blocks }) => key === chosen.key && blocks[0] === chosen.blocks[0]) ??
      targets.find((each) => nameOf(each) === nameOf(chosen));
    const text = target && referenceText(kind, target, outline.numeralAt(blockAt(editor)!));
    if (!text || !this.isEnabled) return false;
    model.change((writer) => {
      const link = {
        linkHref: hrefOf(new Ids(outline).write(writer, target)),
        htmlA: { attributes: { [REFERENCE]: kind } },
      };
      const attributes = { ...Object.fromEntries(model.document.selection.getAttributes()), ...link };
      model.insertContent(writer.createText(text, attributes));
      writer.removeSelectionAttribute(Object.keys(link));
    });
    return true;
  }
}
