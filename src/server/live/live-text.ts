import * as Y from 'yjs';
import { type Change, type Library, digestOf, loadMarkdown } from '../documents/documents.js';
import { withoutScript } from '../documents/no-script.js';
import type { Member } from '../review/access.js';
import { documentOf } from '../review/records.js';
import type { LiveLog } from '../stores/live-log.js';
import { editOfFile, recordOf, textOf, valueFormatOf } from './file-record.js';
import { docOf } from './replica.js';

/**
 * Returns a document as people see it who edit it live. It reads only the store and the file, so it works in any
 * process, whether or not someone has the document open.
 */
export async function liveTextOf(live: LiveLog, library: Library, member: Member): Promise<Change> {
  const [document, isMerged] = [documentOf(member), library.canSave];
  for (;;) {
    const row = await live.file(document);
    const file = await library.load(member);
    const state = await live.exchange(document, { after: 0 });
    if (!state) return file;
    // A save or a merge between these reads would make the file seem to have another edit.
    if ((await live.file(document, row)) !== row) continue;

    const doc = docOf(state.rows.map(({ update }) => update));
    if (valueFormatOf(doc) !== file.valueFormat) return file;
    const record = row && recordOf(row);
    const isUnedited = !!record && !record.saving && digestOf(textOf(doc)) === record.saved.digest;
    if (isUnedited && (isMerged || file.version === record.version)) return file;
    const isChanged = isMerged && record && file.version !== record.version && file.html.trim();
    const update = isChanged && editOfFile(record, file.html, textOf(doc)).update;
    if (update) Y.applyUpdate(doc, update);
    const html = (file.valueFormat ? (await loadMarkdown()).cleaned : withoutScript)(textOf(doc));
    return html === file.html ? file : { ...file, html, version: digestOf(html) };
  }
}
