// Makes links to headings and clauses lead there. A browser would look for their ids in the page, outside the editor.

import type { Editor, ViewDocumentClickEvent } from 'ckeditor5';
import { hrefOf } from '../../numbering/contents.js';
import { fragmentOf } from '../../html/fragment.js';

import { mediaOf } from '../media/host.js';
import { outlineOf } from './commands.js';
import { nameOf, targetsIn } from './cross-reference.js';
import { write } from './holders.js';
import { Ids } from './ids.js';
import type { Section } from './outline.js';

const targetOf = (editor: Editor, href: string) =>
  href.startsWith('#') ? outlineOf(editor).targets.get(fragmentOf(href)) : undefined;

/** Puts the caret at the target of a link, and returns whether there is one. */
function goTo(editor: Editor, href: string): boolean {
  const { model, editing } = editor;
  const block = targetOf(editor, href)?.block;
  if (!block) return false;
  model.change((writer) => writer.setSelection(block, 0));
  editing.view.focus();
  const shown = editing.mapper.toViewElement(block);
  if (shown) editing.view.domConverter.mapViewToDom(shown)?.scrollIntoView({ block: 'center' });
  return true;
}

/** The link balloon names a link's target and leads there, and the link form offers the headings and clauses. */
function offerTargets(editor: Editor): void {
  const { t } = mediaOf(editor);
  let offered = new Map<string, Section>();
  editor.plugins.get('LinkUI').registerLinksListProvider({
    label: t('referenceTarget'),
    getListItems() {
      const ids = new Ids(outlineOf(editor));
      offered = new Map(targetsIn(outlineOf(editor)).map((section) => [hrefOf(ids.of(section)), section]));
      return Array.from(offered, ([href, section]) => ({ id: href, href, label: nameOf(section) }));
    },
    getItem(href) {
      const section = targetOf(editor, href)?.section;
      return section ? { href, label: nameOf(section), tooltip: t('referenceOpen') } : null;
    },
    navigate: ({ href }) => goTo(editor, href),
  });
  // A target gets its id only once a link to it is made.
  editor.commands.get('link')!.on('execute', (_event, [href]: [string]) => {
    const section = offered.get(href);
    if (section && !targetOf(editor, href))
      editor.model.change((writer) => write(writer, section, 'attributes', { id: fragmentOf(href) }));
  });
}

export function addNavigation(editor: Editor): void {
  if (editor.plugins.has('LinkUI')) offerTargets(editor);
  // Where a click cannot mean to place the caret, it follows the link.
  editor.editing.view.document.on<ViewDocumentClickEvent>(
    'click',
    (event, { domTarget, domEvent }) => {
      const link = domTarget.closest('a');
      if (!link || !(editor.isReadOnly || link.closest('nav.ck-widget'))) return;
      if (!goTo(editor, link.getAttribute('href') ?? '') && editor.isReadOnly) return;
      domEvent.preventDefault();
      event.stop();
    },
    { context: '$capture', priority: 'high' },
  );
}
