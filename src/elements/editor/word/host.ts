import type { ImageProvider } from '../../../ckeditor/images/provider.js';
import type { Exportable } from '../../../docx/browser-export.js';
import { hashOf } from '../../../edits/document/hash.js';
import type { Strings } from '../../../i18n/index.js';
import type { RteError } from '../../../protocol/errors.js';
import { newId } from '../../../protocol/ids.js';
import type { Review } from '../../../review/review.js';
import type { EditorHandle } from '../../../ckeditor/start.js';
import { reportError } from '../events.js';
import { type EditorElement, hasReview } from '../lifecycle/editor-element.js';
import type { PanelHost } from '../lifecycle/panel-host.js';
import type { Runtime } from '../lifecycle/runtime.js';

/**
 * The view of the element that the Word import and export use. Its members are functions, because the editor can
 * restart or change documents while they work.
 */
export interface WordHost {
  readonly element: EditorElement &
    Exportable & { imageProvider: ImageProvider | null; readonly ready: Promise<void> };
  /** The running editor. Throws if there is none. */
  running(): EditorHandle;
  labels(): Partial<Strings>;
  /** The review state, or undefined while suggestions are off. */
  review(): Review | undefined;
  /** Saves a revision, since the document is about to be replaced. */
  checkpoint(): void;
  showReview(): void;
  report(error: RteError): void;
}

export type WordParts = [
  runtime: Pick<Runtime<EditorElement>, 'running' | 'labels' | 'review' | 'history'>,
  panelHost: Pick<PanelHost, 'panels'>,
];

export const wordHostOf = (element: WordHost['element'], ...[runtime, { panels }]: WordParts): WordHost => ({
  element,
  running: () => runtime.running,
  labels: () => runtime.labels,
  review: () => (hasReview(element) && runtime.review?.review.document ? runtime.review.review : undefined),
  checkpoint: () => runtime.history?.checkpoint({ before: 'replace-document', actionIds: ['importDocx'] }),
  showReview: () => panels.set('review', true, { focus: true }),
  report: (error) => reportError(element, error),
});

/** The ids of the documents that have neither a key nor a place on a page. */
const unnamed = new WeakMap<WordHost['element'], string>();

/** After a file has replaced it, a document without a key is no longer the one that the page loads. */
export const renameDocument = ({ element }: WordHost) => void unnamed.set(element, newId());

/** A hash that names the document in an export: of its key, or else of the page's address and the editor's name there. */
export function documentIdOf(host: WordHost): string {
  const { element } = host;
  const name = element.id || element.getAttribute('name');
  if (!name && !unnamed.has(element)) renameDocument(host);
  return hashOf(
    element.aiToolkitPersistenceKey || (unnamed.get(element) ?? `${location.href.split('#')[0]} ${name}`),
  );
}

/** HTML from the editor as Word is to get it. For Markdown, that has what only the editor would draw. */
export const forWord = ({ markdown }: EditorHandle, html: string) =>
  markdown?.readableHtml(html, 'published') ?? html;

/** The document with this value, as the export reads it. */
export function exportableOf(host: WordHost, value = host.element.value): Exportable {
  const { editor, valueFormat } = host.element;
  if (valueFormat !== 'markdown') return { value, editor };
  return { value: forWord(host.running(), host.running().markdown!.toHtml(value)), editor };
}

/** Runs `work` while the edits that the person has typed in suggest mode are temporarily taken out of the editor. */
export const withoutTyping = <Result>({ queue }: Review, work: () => Result): Result =>
  queue.suggestMode ? queue.suggestMode.outsideSandbox(work) : work();
