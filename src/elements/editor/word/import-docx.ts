import { pageAddress, pageOf } from '../../../docx/browser-export.js';
import { compareFile } from '../../../docx/compare/compare-file.js';
import { type DocxSource, bytesOf, htmlOf } from '../../../docx/docx-to-html.js';
import { spaceJoins, versionOf } from '../../../docx/read/versions.js';
import type { Block } from '../../../docx/read/model.js';
import { typesetEquations } from '../../../docx/read/equations.js';
import { readDocx } from '../../../docx/read/read-docx.js';
import { trackedChangesIn } from '../../../docx/read/tracked-changes.js';
import { type ImportWarning, Warnings } from '../../../docx/read/warnings.js';
import { TASK_ATTRIBUTE } from '../../../edits/changes/markdown-summary.js';
import { release } from '../../../edits/document/tracked-range.js';
import { type Work, inSlices } from '../../../edits/work.js';
import { RteError, invalidArgument } from '../../../protocol/errors.js';
import type { Suggestion } from '../../../protocol/types.js';
import type { Review } from '../../../review/review.js';
import { suggestionsOf } from '../../../review/review-api.js';
import { refusalOf, sizeRefusalOf } from '../../../html/value-limits.js';
import { exportedOf, sentEntries } from './exported-version.js';
import { FilePictures } from './file-pictures.js';
import { type WordHost, exportableOf, renameDocument, withoutTyping } from './host.js';
import { queueFindings } from './queue-findings.js';

export interface ImportDocxOptions {
  /** `replace`, the default: the file becomes the document. `review`: what it says differently becomes suggestions. */
  as?: 'replace' | 'review';
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Stops the import, unless the document has been replaced by then. */
  signal?: AbortSignal;
}

export interface ImportDocxResult {
  /** Every suggestion and comment in the file, including those that were already in the queue. */
  suggestions: Suggestion[];
  warnings: ImportWarning[];
}

type WordFile = ReturnType<typeof readDocx> extends Work<infer Result> ? Result : never;

/** The progress that is reported once the file has been read, and once the document is ready for comparison. */
const [READ, PREPARED] = [0.4, 0.8];
/**
 * Matches the warnings about what the file's whole text loses on import. A review imports only the differences, so it
 * leaves these warnings out.
 */
const OF_WHOLE_TEXT = /^(?:formatting|numbering|notes|header|hidden|text-box|layout|placeholder)-/;
/** Of those, the ones about what no export has. In a file that began as one, they are about the colleague's work. */
const NEVER_EXPORTED = /^(?:header|hidden|text-box|layout|placeholder)-/;

/** Makes the items that start with a box tasks, which only Markdown has. */
const withTasks = (html: string) =>
  html.replace(
    /<li([^>]*)>(<p>)?([☐☑☒]) /g,
    (_all, own: string, paragraph: string | undefined, box: string) =>
      `<li${own} ${TASK_ATTRIBUTE}="${box === '☐' ? 'open' : 'done'}">${paragraph ?? ''}`,
  );

/** The error to give if the user may not import in this mode, or undefined if they may. */
export function refusalTo(as: 'replace' | 'review', host: WordHost): RteError | undefined {
  const permissions = host.review()?.queue.permissions;
  if (as === 'review') {
    if (permissions) return permissions.may('suggest') ? undefined : permissions.refusal('suggest');
    return new RteError(
      'review-off',
      'Suggestions are off, so a file cannot be reviewed. Set "reviewEnabled".',
    );
  }
  if (permissions && permissions.mode !== 'edit')
    return new RteError(
      'forbidden',
      'Only who edits directly can replace the document. Import the file as a review.',
    );
  return host.element.isReadOnly
    ? new RteError('read-only', 'The editor is read-only, so nothing was imported.')
    : undefined;
}

/** The import of one Word file. */
export class Import {
  readonly #warnings = new Warnings();
  readonly #key: string;
  /** It is set once the file has been read. */
  #pictures!: FilePictures;
  #spell: ((text: string) => string) | undefined;
  /** How many suggestions, comments and replies were new. */
  added = 0;

  constructor(
    private readonly host: WordHost,
    private readonly options: ImportDocxOptions,
  ) {
    this.#key = host.element.aiToolkitPersistenceKey;
  }

  async run(source: DocxSource): Promise<ImportDocxResult> {
    const { host, options } = this;
    const { as = 'replace', onProgress } = options;
    if (as !== 'replace' && as !== 'review') throw invalidArgument('"as" must be "replace" or "review".');
    if (onProgress != null && typeof onProgress !== 'function')
      throw invalidArgument('"onProgress" must be a function.');
    const bytes = await bytesOf(source);
    await host.element.ready;
    this.#check(as);
    const file = await inSlices(
      readDocx(bytes, this.#warnings, (done) => (this.#check(as), onProgress?.(READ * done))),
    );
    this.#spell = await typesetEquations(file.blocks, this.#warnings);
    this.#pictures = new FilePictures(host, file, this.#warnings, options.signal);
    const suggestions = await (as === 'replace' ? this.#replace(file) : this.#review(file));
    onProgress?.(1);
    const isTold = (code: string) => !OF_WHOLE_TEXT.test(code) || (!!file.stamp && NEVER_EXPORTED.test(code));
    return {
      suggestions,
      warnings: this.#warnings.all.filter(({ code }) => as === 'replace' || isTold(code)),
    };
  }

  #check(as: 'replace' | 'review'): void {
    const { host, options } = this;
    host.running();
    if (options.signal?.aborted) throw new RteError('aborted', 'The import was stopped.');
    if (host.element.aiToolkitPersistenceKey !== this.#key)
      throw new RteError('aborted', 'Another document was opened meanwhile, so nothing was imported.');
    const refusal = refusalTo(as, host);
    if (refusal) throw refusal;
  }

  async #replace(file: WordFile): Promise<Suggestion[]> {
    const { host } = this;
    spaceJoins(file.blocks);
    if (file.pictures.length) await this.#pictures.store(file.pictures, await inSlices(htmlOf(file, 'old')));
    const html = await inSlices(htmlOf(file, 'old', this.#warnings, !!host.running().markdown));
    if (sizeRefusalOf(html))
      throw new RteError(
        'value-too-large',
        'The Word file is too long for the editor, which holds 10 MB. Split it in Word, and import one part.',
      );
    const refusal = refusalOf(html);
    if (refusal) throw refusal;
    this.options.onProgress?.(PREPARED);
    this.#check('replace');
    host.checkpoint();
    const running = host.running();
    running.replaceAsEdit(running.markdown?.fromHtml(withTasks(html), host.element.value) ?? html);
    renameDocument(host);
    const review = host.review();
    if (!file.remarks.length && !trackedChangesIn(file.blocks).length) return [];
    if (review) return (await this.#compare(review, file, versionOf(file.blocks, 'old'), false))!;
    this.#warnings.add('review');
    return [];
  }

  async #review(file: WordFile): Promise<Suggestion[]> {
    const { host } = this;
    const { asWordHasIt } = await import('../../../docx/compare/document-as-word.js');
    // The loop repeats if the person has typed in the meantime, or if pictures had to be compared or uploaded first.
    for (let known: { page: string; base: Block[] } | undefined; ;) {
      this.#check('review');
      const page = pageOf(exportableOf(host));
      if (page !== known?.page) {
        const progress = (done: number) => this.options.onProgress?.(READ + (PREPARED - READ) * done);
        known = { page, base: await asWordHasIt(page, pageAddress(), progress) };
        continue;
      }
      const suggestions = await this.#compare(host.review()!, file, known.base, true);
      if (suggestions) return suggestions;
    }
  }

  /**
   * Compares the file with the document, and queues the differences. Resolves to undefined if it first had to compare
   * or upload pictures, in which case the caller compares again.
   */
  async #compare(
    review: Review,
    file: WordFile,
    base: Block[],
    isReview: boolean,
  ): Promise<Suggestion[] | undefined> {
    const document = review.running;
    const { reader } = document;
    const lacking = new Set<string>();
    const { stamp } = file;
    const sent = sentEntries(review, isReview ? stamp : undefined);
    const exported = isReview && stamp ? exportedOf(this.host, stamp, sent) : undefined;
    const converter = {
      differs: isReview ? this.#pictures.differs.bind(this.#pictures) : undefined,
      schema: reader.schema,
      parse: (html: string) => reader.parse(html),
      toHtml: reader.toHtml.bind(reader),
      isMarkdown: !!reader.markdown,
      lacks: (part: string) => void lacking.add(part),
    };
    const [capture, work] = withoutTyping(review, () => {
      const captured = reader.capture();
      const started = compareFile(file, base, captured, converter, this.#warnings, exported);
      // The generator's first step records the blocks, so it must run while the typed suggestions are taken out.
      started.next();
      return [captured, started] as const;
    });
    try {
      const findings = (await inSlices(work)).flatMap((finding) => {
        const change = reader.markdown
          ? reader.markdown.reduceChange(finding.change, capture.elements)
          : finding.change;
        return change ? { ...finding, change } : [];
      });
      if (await this.#pictures.compare()) return undefined;
      const needed = file.pictures.filter(
        ({ part, pieces }) => lacking.has(part) && !pieces[0]?.picture!.stored,
      );
      if (needed.length) return void (await this.#pictures.store(needed, this.host.element.value));
      if (isReview) this.#check('review');
      if (review.document !== document || this.host.element.aiToolkitPersistenceKey !== this.#key)
        throw new RteError(
          'aborted',
          'The editor restarted or has another document, so the file’s changes were not queued.',
        );
      const { entries, added } = withoutTyping(review, () =>
        queueFindings(review, findings, capture, sent, this.#spell),
      );
      this.added = added;
      return suggestionsOf(entries);
    } finally {
      release(capture);
    }
  }
}
