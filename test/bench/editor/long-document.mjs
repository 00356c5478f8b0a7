// Work on the long document with a thousand suggestions or more, beside a bare CKEditor.
import { BUNDLE } from '../page.mjs';
import { inTurns, median, medianOf, quantile } from './samples.mjs';

export const WORK_PAGES = {
  '/ours': BUNDLE,
  '/empty': '',
  '/bare': '<link rel="stylesheet" href="/node_modules/ckeditor5/dist/browser/ckeditor5.css">',
};

const KEY = 'doc';
export const STORING = { aiToolkitPersistenceKey: KEY };

/** Calls an export of `in-page.js`. */
export const call = (page, name, ...args) =>
  page.evaluate(
    async ([name, args]) => (await import('/test/bench/editor/in-page.js'))[name](...args),
    [name, args],
  );

export async function openOurs({ newPage, site, html }, options = STORING) {
  const page = await newPage();
  await page.goto(`${site}/ours`);
  return Object.assign(page, { setup: await call(page, 'startOurs', html, options) });
}

export async function openBare({ newPage, site, html }, { setup }) {
  const page = await newPage();
  await page.goto(`${site}/bare`);
  await call(page, 'startBare', html, setup);
  return page;
}

/** What `measure` gives in each round, and the median time of the bare editor's `setData()` in between. */
export async function besideSetData(bench, ours, rounds, measure) {
  const bare = await openBare(bench, ours);
  const { runs, times } = await inTurns(rounds, {
    runs: measure,
    times: () => call(bare, 'setData', bench.html),
  });
  await bare.close();
  return { runs, setData: median(times) };
}

/** Resolves to the time from each keystroke to its paint. */
export const typeAWhile = (page) => async () => {
  await call(page, 'placeCaret');
  await page.keyboard.type(' a few more words are typed here', { delay: 100 });
  await page.waitForTimeout(1000);
  return page.evaluate(async () =>
    Promise.all((await import('/test/bench/editor/in-page.js')).keystrokes.splice(0)),
  );
};

export async function typing(bench) {
  const ours = await openOurs(bench);
  const bare = await openBare(bench, ours);
  await call(ours, 'review');
  await call(ours, 'openDrawer');
  const times = await inTurns(6, { ours: typeAWhile(ours), bare: typeAWhile(bare) });
  const at = (share) => [quantile(times.ours.flat(), share), quantile(times.bare.flat(), share)];
  const { value, getData } = await call(ours, 'readValue');
  await Promise.all([ours.close(), bare.close()]);
  return [
    ['ms from keystroke to paint, median', ...at(0.5), 1.05],
    ['ms from keystroke to paint, p95', ...at(0.95), 1.2],
    ['ms to read value, beside getData()', median(value), median(getData), 0.02],
  ];
}

export async function accepting(bench) {
  const first = await openOurs(bench);
  await first.close();
  let count;
  const { runs, setData } = await besideSetData(bench, first, 5, async () => {
    const ours = await openOurs(bench);
    ({ count } = await call(ours, 'review'));
    return call(ours, 'acceptUndoRedo').finally(() => ours.close());
  });
  return Object.entries({ accept: 0.8, undo: 0.55, redo: 0.65 }).map(([step, limit]) => [
    `ms to ${step} all ${count}, beside setData()`,
    medianOf(runs, step),
    setData,
    limit,
  ]);
}

export async function stored(bench) {
  const ours = await openOurs(bench);
  const { count, characters, json, size } = await call(ours, 'review');
  const { runs, setData } = await besideSetData(bench, ours, 3, async () => {
    await ours.reload();
    await call(ours, 'startOurs', bench.html);
    return call(ours, 'loadStored', KEY, count);
  });
  await ours.close();
  return [
    [`ms to load and anchor ${count}, beside setData()`, median(runs), setData, 0.5],
    ['characters of segments, beside the HTML', characters, size, 0.5],
    ['the same with the syntax of JSON', json, size],
  ];
}

export async function reply(bench) {
  const run = (answersIn, options) => async () => {
    const ours = await openOurs(bench, { ...STORING, ...options });
    return call(ours, 'review', answersIn).finally(() => ours.close());
  };
  const results = await inTurns(3, {
    'in parts': run('segments'),
    'as one list of segments': run('segments', { aiToolkitChunkSize: 0 }),
    'as one plain text': run('text', { aiToolkitChunkSize: 0 }),
  });
  return Object.entries(results).flatMap(([how, runs]) => [
    [`ms of the longest task, reply ${how}`, medianOf(runs, 'longest'), undefined, 100],
    [`ms until all is shown, reply ${how}`, medianOf(runs, 'duration')],
  ]);
}
