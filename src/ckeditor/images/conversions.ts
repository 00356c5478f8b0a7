import {
  ClipboardPipeline,
  type ClipboardInputTransformationEvent,
  Command,
  type Editor,
  type GetCallback,
  IconObjectInline,
  type ModelElement,
  type ModelWriter,
  Plugin,
  type UpcastElementEvent,
  type ViewNode,
  ViewUpcastWriter,
} from 'ckeditor5';
import { IMAGE_ATTRIBUTES } from '../../protocol/images.js';
import { aroundCommand } from '../content/around-command.js';
import { mediaOf } from '../media/host.js';
import { toolbarButton } from '../media/toolbar-item.js';
import * as markup from './markup.js';

interface Replaced {
  oldElement: ModelElement;
  newElement: ModelElement;
}

const typeCommandFor = (image: ModelElement) =>
  markup.isBlock(image) ? 'imageTypeInline' : 'imageTypeBlock';

class ToggleImageType extends Command {
  declare value: 'block' | 'inline' | undefined;

  override refresh(): void {
    const image = markup.selectedImage(this.editor);
    this.value = image ? (markup.isBlock(image) ? 'block' : 'inline') : undefined;
    this.isEnabled = !!image && this.editor.commands.get(typeCommandFor(image))!.isEnabled;
  }

  override execute(): void {
    const { editor } = this;
    editor.model.change((writer) => {
      const replaced = editor.execute(typeCommandFor(markup.selectedImage(editor)!));
      if (replaced) writer.removeAttribute('imageStyle', replaced.newElement);
    });
  }
}

/** Runs `more` after a command, as part of the same undo step. */
function extend<Result>(
  editor: Editor,
  name: string,
  more: (writer: ModelWriter, result: Result) => void,
  forced = {},
): void {
  aroundCommand<object, Result>(editor, name, (run, writer, options) => {
    const result = run({ ...options, ...forced });
    more(writer, result);
    return result;
  });
}

/** CKEditor makes a new element, and forgets what a block and an inline image hold under different names. */
function carryOver(writer: ModelWriter, replaced: Replaced | null | undefined): void {
  if (!replaced) return;
  const { oldElement: old, newElement: image } = replaced;
  // The new image also takes on the link of the text around it, if it has none.
  if (old.hasAttribute('linkHref'))
    markup.put(writer, image, markup.keyOf(image, 'link'), old.getAttribute(markup.keyOf(old, 'link')));
  const foreign = markup.isBlock(image) ? [markup.INLINE_CLASS] : markup.BLOCK_CLASSES;
  const classes = markup.classesOf(image, 'img').filter((name) => !foreign.includes(name));
  if (!markup.isBlock(image) && markup.isManaged(image)) classes.push(markup.INLINE_CLASS);
  markup.setClasses(writer, image, 'img', classes);
}

function isPlacedImage(node: ViewNode): boolean {
  if (!node.is('element')) return false;
  const hasClass = [...markup.BLOCK_CLASSES, markup.INLINE_CLASS].some((name) => node.hasClass(name));
  return (
    hasClass || node.hasAttribute(IMAGE_ATTRIBUTES.fileUid) || [...node.getChildren()].some(isPlacedImage)
  );
}

/** Keeps an image's attributes right through CKEditor's own commands and the clipboard, and adds `toggleImageType`. */
export class ImageConversions extends Plugin {
  static get pluginName() {
    return 'RteImageConversions' as const;
  }

  afterInit(): void {
    const { editor } = this;
    const withImage =
      (change: (writer: ModelWriter, image: ModelElement) => void) => (writer: ModelWriter) => {
        const image = markup.selectedImage(editor);
        if (image) change(writer, image);
      };
    const keepSize = { setImageSizes: false };
    extend(editor, 'imageTypeInline', carryOver, keepSize);
    extend(editor, 'imageTypeBlock', carryOver, keepSize);
    // Two classes would pull in different directions.
    extend(
      editor,
      'imageStyle',
      withImage((writer, image) => markup.setAlignment(writer, image, undefined)),
    );
    // Without these two, the server would publish the library's text, or the old file.
    extend(
      editor,
      'imageTextAlternative',
      withImage((writer, image) => {
        if (markup.isManaged(image))
          markup.setAttributes(writer, image, { [IMAGE_ATTRIBUTES.altOverride]: 'true' });
      }),
    );
    extend(
      editor,
      'replaceImageSource',
      withImage((writer, image) => {
        markup.setAttributes(writer, image, {
          [IMAGE_ATTRIBUTES.fileUid]: undefined,
          [IMAGE_ATTRIBUTES.fileTable]: undefined,
        });
      }),
    );
    this.#addToggle();
    this.#keepTypeOnPaste();
    this.#keepLinkAroundFigure();
  }

  #addToggle(): void {
    const { editor } = this;
    const command = new ToggleImageType(editor);
    const press = () => (editor.execute('toggleImageType'), editor.editing.view.focus());
    const label = mediaOf(editor).t('imageToggleType');
    editor.commands.add('toggleImageType', command);
    editor.ui.componentFactory.add('toggleImageType', () => {
      const button = toolbarButton(editor, {
        label,
        icon: IconObjectInline,
        command: 'toggleImageType',
        press,
      });
      button.isToggleable = true;
      button.bind('isOn').to(command, 'value', (value) => value === 'inline');
      return button;
    });
  }

  /** CKEditor moves such a link inside the figure, but takes only its `href` along. */
  #keepLinkAroundFigure(): void {
    const keep: GetCallback<UpcastElementEvent> = (_event, { viewItem: link, modelRange }, { writer }) => {
      if (![...link.getChildren()].some((child) => child.is('element', 'figure'))) return;
      const attributes = [...link.getAttributes()].filter(
        ([name]) => !['href', 'class', 'style'].includes(name),
      );
      for (const image of [...(modelRange?.getItems({ shallow: true }) ?? [])]) {
        if (
          !image.is('element', 'imageBlock') ||
          image.getAttribute('linkHref') !== link.getAttribute('href')
        )
          continue;
        markup.setAttributes(writer, image, Object.fromEntries(attributes), 'link');
        markup.setClasses(writer, image, 'link', [...link.getClassNames()]);
      }
    };
    this.editor.data.upcastDispatcher.on<UpcastElementEvent>('element:a', keep, { priority: 'lowest' });
  }

  /** When nothing but images is pasted, CKEditor picks their type anew and overwrites their classes. */
  #keepTypeOnPaste(): void {
    const pipeline = this.editor.plugins.get(ClipboardPipeline);
    const writer = new ViewUpcastWriter(this.editor.editing.view.document);
    const company = writer.createElement('span');
    const on = (
      priority: number,
      listener: (content: ClipboardInputTransformationEvent['args'][0]['content']) => void,
    ) =>
      this.listenTo<ClipboardInputTransformationEvent>(
        pipeline,
        'inputTransformation',
        (_event, { content }) => listener(content),
        { priority },
      );
    on(
      1,
      (content) => [...content.getChildren()].some(isPlacedImage) && writer.appendChild(company, content),
    );
    on(-1, () => writer.remove(company));
  }
}
