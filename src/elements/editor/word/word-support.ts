import type { Notices } from '../../../ckeditor/media/notices.js';
import type { DocxSource } from '../../../docx/docx-to-html.js';
import { type ExportDocxOptions, exportDocx } from '../../../docx/export-docx.js';
import type { ImportWarning } from '../../../docx/read/warnings.js';
import { type Translate, errorText, translator, uiLanguageOf } from '../../../i18n/index.js';
import { WORD_LABELS, type WordTranslate } from '../../../i18n/word.js';
import { RteError, asRteError, messageOf } from '../../../protocol/errors.js';
import type { ReviewDependent } from '../../../review/review.js';
import { type WordHost, type WordParts, documentIdOf, exportableOf, wordHostOf } from './host.js';
import type { ImportDocxOptions, ImportDocxResult } from './import-docx.js';

type Notice = Parameters<Notices['show']>[0];
type Actions = NonNullable<Notice['actions']>;

const EXPORT_LOSSES = [
  ['exportImages', /^image-/],
  ['exportEmbeds', /^embed-/],
  ['exportPlain', /^(?:link|table)-/],
  ['exportEquations', /^equation-/],
] as const;
const MOST_TOLD = 4;

const loaded = <Module>(loading: Promise<Module>) =>
  loading.catch((cause: unknown) => {
    const message = `The code for Word files did not load (${messageOf(cause)}). Check the connection and try again.`;
    throw new RteError('load-failed', message, { cause });
  });

/** Implements `importDocx()` and `exportDocx()`, and the questions and notices of their toolbar buttons. */
export class WordSupport {
  #isBusy = false;
  #closeNotice: (() => void) | undefined;
  /** Closes a notice once the document that it is about has gone. Work in progress keeps its Cancel button. */
  readonly #noticeCloser: ReviewDependent = {
    interrupt: (cause) => void (cause === 'restarted' || this.#isBusy || this.#tell(undefined)),
    useKey: () => Promise.resolve(),
  };

  readonly #host: WordHost;

  constructor(element: WordHost['element'], ...parts: WordParts) {
    this.#host = wordHostOf(element, ...parts);
  }

  /** `value` is the document as it was when the export was asked for. */
  async export(options: ExportDocxOptions, value = this.#host.element.value): Promise<Blob> {
    const { editor, aiToolkitHeaders, valueFormat, ready } = this.#host.element;
    const documentId = documentIdOf(this.#host);
    if (valueFormat === 'markdown') await ready;
    const marked =
      options.review === true
        ? await (await loaded(import('./export-review.js'))).markedUp(this.#host)
        : undefined;
    const html = marked?.html ?? exportableOf(this.#host, value).value;
    return exportDocx({ value: html, editor, aiToolkitHeaders }, options, {
      documentId,
      marks: marked?.review,
      items: marked?.items,
    });
  }

  async import(source: DocxSource, options: ImportDocxOptions): Promise<ImportDocxResult> {
    const { Import } = await loaded(import('./import-docx.js'));
    return new Import(this.#host, options).run(source);
  }

  /** Starts an export. If suggestions are pending, it first asks whether to include them. */
  async offerExport(): Promise<void> {
    if (this.#isBusy) return;
    const t = this.#t;
    const review = this.#host.review();
    review?.queue.suggestMode?.flush();
    const count =
      review?.queue.entries('pending').length &&
      (await loaded(import('./export-review.js'))).openEntries(review).length;
    if (!count) return this.#export(false);
    this.#ask(t('exportAsk', { count }), [
      [t('exportWithReview'), () => void this.#export(true)],
      [t('exportWithoutReview'), () => void this.#export(false)],
    ]);
  }

  /**
   * Starts an import. It first asks whether to review the file or to replace the document, unless the document is
   * empty.
   */
  async offerImport(file: File): Promise<void> {
    if (this.#isBusy) return;
    const [t, { refusalTo }] = [this.#t, await loaded(import('./import-docx.js'))];
    const ways = (['review', 'replace'] as const).filter((as) => !refusalTo(as, this.#host));
    if (!ways.length) return this.#import(file, 'review');
    if (ways.includes('replace') && !this.#host.element.value) return this.#import(file, 'replace');
    this.#ask(
      t('importAsk', { name: file.name }),
      ways.map((as) => [
        t(as === 'review' ? 'importReview' : 'importReplace'),
        () => void this.#import(file, as),
      ]),
    );
  }

  get #t(): WordTranslate & Translate {
    const language = uiLanguageOf(this.#host.running().editor.locale.uiLanguage);
    return translator({ ...WORD_LABELS, ...this.#host.labels() }, language) as WordTranslate & Translate;
  }

  #tell(notice: Notice | undefined): void {
    this.#closeNotice?.();
    const isRunning = notice && this.#host.element.editor;
    const dependents = isRunning && this.#host.review()?.dependents;
    if (dependents && !dependents.includes(this.#noticeCloser)) dependents.push(this.#noticeCloser);
    this.#closeNotice = isRunning
      ? (this.#host.running().editor.plugins.get('RteNotices') as Notices).show(notice)
      : undefined;
  }

  #ask(text: string, actions: Actions): void {
    this.#tell({ text, actions: [...actions, [this.#t('cancel')]], takesFocus: true });
  }

  /** Shows the progress of `work`, and then the notice that it resolves to. */
  async #busy(
    notice: Notice,
    work: (onProgress: (fraction: number) => void) => Promise<Notice | undefined>,
  ): Promise<void> {
    const progress = Object.assign(document.createElement('progress'), { ariaLabel: notice.text, value: 0 });
    this.#isBusy = true;
    this.#tell({ ...notice, kind: 'busy', progress });
    try {
      this.#tell(await work((fraction) => (progress.value = Math.max(progress.value, fraction))));
    } finally {
      this.#isBusy = false;
    }
  }

  #export(review: boolean): Promise<void> {
    const t = this.#t;
    return this.#busy({ text: t('exportBusy') }, async (onProgress) => {
      const codes: string[] = [];
      try {
        await this.export({
          review,
          title: firstHeading(this.#host),
          onProgress,
          onWarning: ({ code }) => codes.push(code),
        });
      } catch (thrown) {
        this.#host.report(asRteError(thrown, 'export-failed', 'The Word export failed'));
        return { text: t('exportFailed', { reason: errorText(t, thrown) }), kind: 'error' };
      }
      const losses = EXPORT_LOSSES.flatMap(([key, pattern]) => {
        const count = codes.filter((code) => pattern.test(code)).length;
        return count ? t(key, { count }) : [];
      });
      return losses.length ? { text: [t('exportDone'), ...losses].join(' ') } : undefined;
    });
  }

  /** A notice with the first few warnings, and a button that shows the others. */
  #withWarnings(opening: string[], warnings: ImportWarning[], actions: Actions, most = MOST_TOLD): Notice {
    const t = this.#t;
    const told = [...new Set(warnings.map(({ code, message }) => t(`importWarning.${code}`, {}, message)))];
    const showAll = () =>
      this.#tell({ ...this.#withWarnings(opening, warnings, actions, Infinity), takesFocus: true });
    const all: Actions =
      told.length > most ? [[t('importMore', { count: told.length - most }), showAll], ...actions] : actions;
    return {
      text: [...opening, ...told.slice(0, most)].join(' '),
      actions: all.length ? [...all, [t('close')]] : undefined,
    };
  }

  #import(file: File, as: 'replace' | 'review'): Promise<void> {
    const [t, { name }, stop] = [this.#t, file, new AbortController()];
    return this.#busy(
      { text: t('importBusy', { name }), actions: [[t('cancel'), () => stop.abort()]] },
      async (onProgress) => {
        try {
          const { Import } = await loaded(import('./import-docx.js'));
          const job = new Import(this.#host, { as, onProgress, signal: stop.signal });
          const [{ warnings }, count] = [await job.run(file), job.added];
          const outcome = t(as === 'replace' ? 'importReplaced' : count ? 'importCompared' : 'importSame', {
            name,
          });
          const found = count ? [t('importFound', { count })] : [];
          const actions: Actions = count ? [[t('importShow'), () => this.#host.showReview()]] : [];
          return this.#withWarnings([outcome, ...found], warnings, actions);
        } catch (thrown) {
          if (stop.signal.aborted) return undefined;
          this.#host.report(asRteError(thrown, 'import-failed', 'The Word import failed'));
          return { text: t('importFailed', { name, reason: errorText(t, thrown) }), kind: 'error' };
        }
      },
    );
  }
}

/** The text of the first heading. It is read from the model, since the view also shows pending suggestions. */
function firstHeading(host: WordHost): string | undefined {
  const blocks = [...host.running().editor.model.document.getRoot()!.getChildren()];
  const heading = blocks.find((block) => block.is('element') && /^heading[12]$/.test(block.name));
  if (!heading?.is('element')) return undefined;
  return [...heading.getChildren()].map((node) => (node.is('$text') ? node.data : ' ')).join('');
}
