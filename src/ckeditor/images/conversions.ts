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

/**
 * Copies the link's attributes and the classes when an image changes between block and inline. CKEditor creates a new
 * element, and drops the attributes that the two types store under different names.
 */
function carryOver(writer: ModelWriter, replaced: Replaced | null | undefined): void {
  if (!replaced) return;
  const { oldElement: old, newElement: image } = replaced;
  // The link's attributes are copied only from a linked image. An unlinked one may have inherited the link of the
  // surrounding text.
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
    // CKEditor's image style replaces our alignment class, since the two could contradict each other.
    extend(
      editor,
      'imageStyle',
      withImage((writer, image) => markup.setAlignment(writer, image, undefined)),
    );
    // WordPress would take the natural size, which CKEditor adds along with a style, for a size that the writer chose.
    aroundCommand<object, unknown>(editor, 'imageStyle', (run, _writer, options) => {
      const image = markup.selectedImage(editor);
      const isOfPost = image && markup.classesOf(image, 'figure').includes('wp-block-image');
      return run(isOfPost ? { ...options, ...keepSize } : options);
    });
    // The next two wrappers update a managed image's attributes when the writer changes its alt text or its source. The
    // server would otherwise publish the library's alt text, or the old file.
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

  /**
   * Keeps all attributes of a link around a `<figure>`. CKEditor moves the link inside the figure, but keeps only its
   * `href`.
   */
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

  /**
   * Keeps the type and classes of pasted images. CKEditor chooses them anew if a paste holds nothing but images, so an
   * empty `<span>` is added while CKEditor checks for that.
   */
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
