// What Markdown costs, beside the same content as HTML.
import { call, openOurs, typeAWhile } from './long-document.mjs';
import { inTurns, median } from './samples.mjs';

const [AS_MARKDOWN, AS_HTML] = [{ valueFormat: 'markdown' }, {}];

export async function markdown(bench) {
  const open = (html, options) => openOurs({ ...bench, html }, options);
  const converter = await open('', AS_MARKDOWN);
  const { value, html } = await call(converter, 'convert', bench.html);
  await converter.close();
  // Each round has a new page, since the editor remembers the Markdown that it has parsed.
  const loading = (source, options) => async () => {
    const page = await open('', options);
    const time = await call(page, 'loadValue', source);
    await page.close();
    return time;
  };
  const loads = await inTurns(7, { ours: loading(value, AS_MARKDOWN), peer: loading(html, AS_HTML) });
  const [ours, peer] = [await open(value, AS_MARKDOWN), await open(html, AS_HTML)];
  const keys = await inTurns(4, { ours: typeAWhile(ours), peer: typeAWhile(peer) });
  await Promise.all([ours.close(), peer.close()]);
  return [
    ['ms to load Markdown, beside HTML', median(loads.ours), median(loads.peer), 1.2],
    ['ms from keystroke to paint, median', median(keys.ours.flat()), median(keys.peer.flat()), 1.2],
  ];
}
