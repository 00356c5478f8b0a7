// Saves 200 revisions, each a small edit, and compares what IndexedDB then holds with the size of the document.
/* global randomFrom */
import { documentToUse, withPage } from './page.mjs';

async function measure(value) {
  const element = Object.assign(document.createElement('rte-editor'), {
    value,
    aiToolkitPersistenceKey: 'doc',
    revisionHistory: true,
  });
  await document.body.appendChild(element).ready;
  const { model } = element.editor;
  const random = randomFrom(1);
  const paragraphs = [...model.document.getRoot().getChildren()].filter(({ name }) => name === 'paragraph');
  const documentBytes = new Blob([element.value]).size;
  const saved = new Map();
  for (let nth = 0; nth < 200; nth++) {
    const paragraph = paragraphs[random(paragraphs.length)];
    model.change((writer) =>
      writer.insertText(` edit number ${nth} `, paragraph, random(paragraph.maxOffset)),
    );
    saved.set((await element.revisions.save()).id, element.value);
  }
  let exact = 0;
  for (const [id, html] of saved) exact += Number((await element.revisions.getData(id)) === html);

  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const records = await result(
    (await result(indexedDB.open('rte-ai-editor'))).transaction('records').objectStore('records').getAll(),
  );
  const storedBytes = JSON.stringify(records, (_name, field) =>
    field instanceof Uint8Array ? 'x'.repeat(field.length) : field,
  ).length;

  const [[firstId, first]] = saved;
  await element.revisions.restore(firstId);
  return {
    documentBytes,
    storedBytes,
    times: Number((storedBytes / documentBytes).toFixed(2)),
    exact,
    restores: element.value === first,
  };
}

await withPage(async (page) => {
  const row = await page.evaluate(measure, documentToUse());
  console.table([row]);
  if (row.times > 10 || row.exact < 200 || !row.restores) process.exitCode = 1;
});
