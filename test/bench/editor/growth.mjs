// A whole review of the document, and of one ten times as long.
import { call, openOurs } from './long-document.mjs';

/** With the alphabet shifted, so that the copies do not repeat one another. */
function copyOf(html, shift) {
  const shifted = (letter) => String.fromCharCode(97 + ((letter.charCodeAt(0) - 97 + shift) % 26));
  return html.replace(/<[^>]*>|&#?\w+;|[a-z]/g, (match) => (match.length > 1 ? match : shifted(match)));
}

const isOurs = (url) => url.includes('/dist/cdn/') && !url.includes('/ckeditor-');

/** Milliseconds of the samples taken in our code, or in what it calls of the browser's. */
function ownTime({ nodes, samples, timeDeltas }) {
  const urls = new Map(nodes.map(({ id, callFrame }) => [id, callFrame.url]));
  for (const { id, children = [] } of nodes)
    for (const child of children) urls.set(child, urls.get(child) || urls.get(id));
  return samples.reduce((sum, id, at) => sum + (isOurs(urls.get(id)) ? timeDeltas[at] / 1000 : 0), 0);
}

async function costOf(bench) {
  const page = await openOurs(bench);
  const session = await page.context().newCDPSession(page);
  const heap = async () => {
    await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Runtime.getHeapUsage')).usedSize / 1e6;
  };
  const profiled = async (name) => {
    await session.send('Profiler.start');
    await call(page, name);
    return ownTime((await session.send('Profiler.stop')).profile);
  };
  await session.send('Profiler.enable');
  const before = await heap();
  const reviewing = await profiled('review');
  const added = (await heap()) - before;
  const time = reviewing + (await profiled('acceptUndoRedo'));
  await page.close();
  return { time, heap: added };
}

export const tenTimes = (html) => Array.from({ length: 10 }, (_, at) => copyOf(html, at)).join('');

export async function growth(bench) {
  const once = await costOf(bench);
  const tenfold = await costOf({ ...bench, html: tenTimes(bench.html) });
  return [
    ['ms in our code at ten times the size', tenfold.time, once.time, 12],
    ['MB that a review holds at ten times the size', tenfold.heap, once.heap, 12],
  ];
}
