import { IconExportWord, Plugin } from 'ckeditor5';
import { asRteError, messageOf } from '../../protocol/errors.js';
import { mediaOf } from './host.js';
import { Notices } from './notices.js';
import { toolbarButton } from './toolbar-item.js';

const SUMMARIES = [
  ['exportImages', /^image-/],
  ['exportEmbeds', /^embed-/],
  ['exportPlain', /^(?:link|table)-/],
] as const;

/** The toolbar item `exportDocx`. It needs no server and no AI, and works while the editor is read-only. */
export class WordExport extends Plugin {
  #isBusy = false;
  #closeNotice: (() => void) | undefined;

  static get pluginName() {
    return 'RteWordExport' as const;
  }

  static get requires() {
    return [Notices];
  }

  init(): void {
    const { editor } = this;
    const item = {
      label: mediaOf(editor).t('exportDocx'),
      icon: IconExportWord,
      press: () => void this.#export(),
    };
    editor.ui.componentFactory.add('exportDocx', () => toolbarButton(editor, item));
  }

  async #export(): Promise<void> {
    if (this.#isBusy) return;
    const { host, t } = mediaOf(this.editor);
    const notices = this.editor.plugins.get(Notices);
    this.#closeNotice?.();
    this.#isBusy = true;
    const closeBusy = notices.show({ text: t('exportBusy'), kind: 'busy' });
    try {
      // Lets the notice be painted before the work takes the thread.
      await new Promise((resolve) => setTimeout(resolve, 30));
      const codes = await host.exportDocx();
      const losses = SUMMARIES.flatMap(([key, pattern]) => {
        const count = codes.filter((code) => pattern.test(code)).length;
        return count ? t(key, { count }) : [];
      });
      if (losses.length) this.#closeNotice = notices.show({ text: [t('exportDone'), ...losses].join(' ') });
    } catch (thrown) {
      this.#closeNotice = notices.show({
        text: t('exportFailed', { reason: messageOf(thrown) }),
        kind: 'error',
      });
      host.report(asRteError(thrown, 'export-failed', 'The Word export failed'));
    } finally {
      closeBusy();
      this.#isBusy = false;
    }
  }
}
