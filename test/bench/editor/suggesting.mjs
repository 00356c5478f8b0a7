// Suggest mode, beside edit mode in the same editor.
import { call, openOurs, typeAWhile } from './long-document.mjs';
import { inTurns, quantile } from './samples.mjs';

export async function suggesting(bench) {
  const pages = {};
  for (const editMode of ['suggest', 'edit']) {
    pages[editMode] = await openOurs(bench, { editMode, aiToolkitPersistenceKey: editMode });
    await call(pages[editMode], 'editHereAndThere', 50);
  }
  const times = await inTurns(6, { suggest: typeAWhile(pages.suggest), edit: typeAWhile(pages.edit) });
  await Promise.all(Object.values(pages).map((page) => page.close()));
  const at = (share) => [quantile(times.suggest.flat(), share), quantile(times.edit.flat(), share), 1.2];
  return [
    ['ms from keystroke to paint after 50 edits, beside edit mode, median', ...at(0.5)],
    ['the same, p95', ...at(0.95)],
  ];
}
