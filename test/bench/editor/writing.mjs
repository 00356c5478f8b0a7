// All that helps at the caret turned on, beside all of it off.
import { call, openOurs, typeAWhile } from './long-document.mjs';
import { inTurns, quantile } from './samples.mjs';

export async function writing(bench) {
  const on = await openOurs(bench, { toolbar: 'full' });
  const off = await openOurs(bench, {
    toolbar: 'full',
    selectionMenu: false,
    slashMenu: false,
    wordCount: false,
  });
  await call(on, 'turnOnWriting');
  for (const page of [on, off]) await call(page, 'editHereAndThere', 50);
  const times = await inTurns(8, { on: typeAWhile(on), off: typeAWhile(off) });
  await typeAWhile(on)();
  await call(on, 'expectWriting');
  await Promise.all([on.close(), off.close()]);
  const at = (share) => [quantile(times.on.flat(), share), quantile(times.off.flat(), share), 1.1];
  return [
    ['ms from keystroke to paint with 50 underlines, beside all aids off, median', ...at(0.5)],
    ['the same, p95', ...at(0.95)],
  ];
}
