// What a keystroke costs in a shared document, for its writer and for a colleague, beside Tiptap with y-prosemirror.
import { build } from 'esbuild';
import { inTurns, median } from './samples.mjs';

const call = (page, name, ...args) =>
  page.evaluate(
    async ([name, args]) => (await import('/test/bench/editor/live-in-page.js'))[name](...args),
    [name, args],
  );

const typeAWhile = (page) => async () => {
  await call(page, 'placeCaret');
  await page.keyboard.type(' a few more words are typed here', { delay: 100 });
  await page.waitForTimeout(1000);
  return page.evaluate(async () =>
    Promise.all((await import('/test/bench/editor/live-in-page.js')).keystrokes.splice(0)),
  );
};

/** Three pages of one editor: one alone, and two that share a document. */
async function jobsOf(name, { newPage, site, html }, script) {
  async function open(options) {
    const page = await newPage();
    await page.goto(`${site}/${script ? 'empty' : 'ours'}`);
    if (script) await page.addScriptTag({ content: script });
    return Object.assign(page, { state: await call(page, 'start', options) });
  }
  const [alone, writer] = [await open({ html }), await open({ html, isLive: true })];
  const colleague = await open({ state: writer.state, isLive: true });
  const jobs = {
    [`${name} alone`]: typeAWhile(alone),
    [`${name} local`]: typeAWhile(writer),
    [`${name} remote`]: async () => call(colleague, 'receive', await call(writer, 'takeUpdates')),
  };
  return { jobs, pages: [alone, writer, colleague] };
}

export async function live(bench) {
  const entryPoints = ['test/bench/editor/tiptap.js'];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    minify: true,
    globalName: 'Tiptap',
    write: false,
  });
  const [ours, tiptap] = [await jobsOf('ours', bench), await jobsOf('Tiptap', bench, outputFiles[0].text)];
  const times = await inTurns(4, { ...ours.jobs, ...tiptap.jobs });
  await Promise.all([...ours.pages, ...tiptap.pages].map((page) => page.close()));
  const of = (...names) => names.map((name) => median(times[name].flat()));
  return [
    ['ms for a live keystroke, beside one alone', ...of('ours local', 'ours alone'), 1.2],
    ['ms for a remote keystroke, beside a local one', ...of('ours remote', 'ours local'), 1],
    ['ms for a live keystroke, beside Tiptap’s', ...of('ours local', 'Tiptap local')],
    ['ms for a remote keystroke, beside Tiptap’s', ...of('ours remote', 'Tiptap remote')],
    ['ms for Tiptap’s live keystroke, beside one alone', ...of('Tiptap local', 'Tiptap alone')],
  ];
}
