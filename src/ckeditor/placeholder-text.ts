import { Command, IconPilcrow, Plugin } from 'ckeditor5';
import { RteError, asRteError } from '../protocol/errors.js';
import { make } from './media/dom.js';
import { mediaOf } from './media/host.js';
import { objectAtSelection } from './media/model.js';
import { toolbarButton } from './media/toolbar-item.js';

const MOST_PARAGRAPHS = 20;
const SENTENCES = [
  'Lorem ipsum dolor sit amet, consectetur adipiscing elit, sed do eiusmod tempor incididunt ut labore et dolore magna aliqua.',
  'Ut enim ad minim veniam, quis nostrud exercitation ullamco laboris nisi ut aliquip ex ea commodo consequat.',
  'Duis aute irure dolor in reprehenderit in voluptate velit esse cillum dolore eu fugiat nulla pariatur.',
  'Excepteur sint occaecat cupidatat non proident, sunt in culpa qui officia deserunt mollit anim id est laborum.',
  'Sed ut perspiciatis unde omnis iste natus error sit voluptatem accusantium doloremque laudantium.',
  'Nemo enim ipsam voluptatem quia voluptas sit aspernatur aut odit aut fugit.',
  'Neque porro quisquam est, qui dolorem ipsum quia dolor sit amet.',
  'Quis autem vel eum iure reprehenderit qui in ea voluptate velit esse quam nihil molestiae consequatur.',
  'At vero eos et accusamus et iusto odio dignissimos ducimus.',
  'Et harum quidem rerum facilis est et expedita distinctio.',
  'Itaque earum rerum hic tenetur a sapiente delectus.',
];

/** The text of the nth paragraph. The first is the well-known “Lorem ipsum”; later ones vary in start and length. */
function paragraphText(nth: number): string {
  const length = [4, 3, 5][nth % 3]!;
  return Array.from({ length }, (_, at) => SENTENCES[(nth * 4 + at) % SENTENCES.length]).join(' ');
}

class InsertPlaceholderText extends Command {
  override refresh(): void {
    const { model } = this.editor;
    const object = objectAtSelection(model);
    const position = object ? model.createPositionAfter(object) : model.document.selection.getFirstPosition();
    this.isEnabled = !!position && !!model.schema.findAllowedParent(position, 'paragraph');
  }

  override execute({ paragraphs = 3 }: { paragraphs?: number } = {}): void {
    if (!Number.isInteger(paragraphs) || paragraphs < 1 || paragraphs > MOST_PARAGRAPHS)
      throw new RteError(
        'invalid-argument',
        `"paragraphs" must be a whole number from 1 to ${MOST_PARAGRAPHS}.`,
      );
    const { model } = this.editor;
    model.change((writer) => {
      const content = writer.createDocumentFragment();
      for (let nth = 0; nth < paragraphs; nth++) {
        const paragraph = writer.createElement('paragraph');
        writer.appendText(paragraphText(nth), paragraph);
        writer.append(paragraph, content);
      }
      // Placeholder text goes below the current block, so that it never splits or replaces the writer's words.
      const block = objectAtSelection(model) ?? [...model.document.selection.getSelectedBlocks()].at(-1);
      const isVacant = !block || (block.name === 'paragraph' && block.isEmpty);
      const { end } = isVacant ? model.insertContent(content) : model.insertContent(content, block, 'after');
      writer.setSelection(model.schema.getNearestSelectionRange(end, 'backward'));
    });
  }
}

/** The toolbar item `placeholderText` and the command `insertPlaceholderText`. */
export class PlaceholderText extends Plugin {
  #paragraphs = 3;

  static get pluginName() {
    return 'RtePlaceholderText' as const;
  }

  init(): void {
    const { editor } = this;
    const command = 'insertPlaceholderText';
    const item = {
      label: mediaOf(editor).t('placeholderText'),
      icon: IconPilcrow,
      command,
      press: () =>
        void this.#ask().catch((thrown) =>
          mediaOf(editor).host.report(asRteError(thrown, 'load-failed', 'The dialog did not load')),
        ),
    };
    editor.commands.add(command, new InsertPlaceholderText(editor));
    editor.ui.componentFactory.add('placeholderText', () => toolbarButton(editor, item));
  }

  async #ask(): Promise<void> {
    const [{ openFormDialog }, { field }] = await Promise.all([
      import('./media/form-dialog.js'),
      import('./media/fields.js'),
    ]);
    if (this.editor.state !== 'ready') return;
    const { t } = mediaOf(this.editor);
    const range = { min: '1', max: String(MOST_PARAGRAPHS) };
    const count = make('input', {
      type: 'number',
      ...range,
      required: true,
      value: String(this.#paragraphs),
    });
    openFormDialog(this.editor, {
      title: t('placeholderText'),
      className: 'rte-form--small',
      content: [field(t('placeholderCount', { most: MOST_PARAGRAPHS }), count)],
      submitLabel: t('placeholderInsert'),
      submit: () => {
        this.#paragraphs = count.valueAsNumber;
        this.editor.execute('insertPlaceholderText', { paragraphs: this.#paragraphs });
      },
    });
  }
}
