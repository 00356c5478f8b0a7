import { type GHSViewAttributes, type ModelElement, Plugin, toWidget } from 'ckeditor5';
import { UNRENDERED_TAGS } from '../../html/policy/page-content.js';

const EMBEDS = ['Iframe', 'Object', 'Embed', 'Oembed', 'Video', 'Audio'];

function addressOf(element: ModelElement, kind: string): string {
  const { attributes = {} } = (element.getAttribute(`html${kind}Attributes`) ?? {}) as GHSViewAttributes;
  const address = attributes.title ?? attributes.src ?? attributes.data ?? attributes.url;
  return typeof address === 'string' ? address.slice(0, 200) : '';
}

/** Shows frames, videos and the like as labelled boxes that load nothing. The data keeps them as they are. */
export class InertEmbeds extends Plugin {
  static get pluginName() {
    return 'RteInertEmbeds' as const;
  }

  init(): void {
    const { config, conversion, editing } = this.editor;
    const label = config.get('rte.embedLabel') as string;
    // This disables embeds that are nested in other raw content, such as a `<button>`, and so get no box of their own.
    editing.view.domConverter.unsafeElements.push(...UNRENDERED_TAGS);
    for (const kind of EMBEDS) {
      conversion.for('editingDowncast').elementToElement({
        model: `html${kind}`,
        converterPriority: 'high',
        view: (element, { writer }) => {
          const box = writer.createContainerElement('span', {
            class: 'rte-embed',
            'data-label': label,
            'data-address': addressOf(element, kind),
          });
          return toWidget(box, writer, { label });
        },
      });
    }
  }
}
