// What the benchmark of live editing does inside a page, for our editor or for Tiptap.
import { painted, placeCaret as placeOurCaret, rest } from './in-page.js';

export { keystrokes } from './in-page.js';

let Y, doc, element, tiptap;
const updates = [];

/** Starts an editor on `html`, or on the Yjs `state` of another. Resolves to its own state if it is live. */
export async function start({ html, state, isLive }) {
  Y = window.Tiptap?.Y ?? (await import('/dist/cdn/yjs.js'));
  doc = isLive ? new Y.Doc() : undefined;
  if (state) Y.applyUpdate(doc, Uint8Array.fromBase64(state));
  if (window.Tiptap) tiptap = window.Tiptap.start(html, doc);
  else {
    element = Object.assign(document.createElement('rte-editor'), {
      value: html,
      collaboration: doc && { doc },
    });
    await document.body.appendChild(element).ready;
    while (element.isReadOnly) await rest(50);
    window.editor = element.editor;
  }
  doc?.on('update', (update) => updates.push(update.toBase64()));
  return doc && Y.encodeStateAsUpdate(doc).toBase64();
}

/** At the end of a paragraph in the middle of the document. */
export async function placeCaret() {
  if (!tiptap) return placeOurCaret();
  const ends = [];
  tiptap.state.doc.forEach((node, at) => {
    if (node.type.name === 'paragraph' && node.content.size > 200) ends.push(at + node.nodeSize - 1);
  });
  tiptap.commands.focus(ends[ends.length >> 1]);
  await rest(1000);
}

export const takeUpdates = () => updates.splice(0);

/** The milliseconds from each update's arrival until it is on the screen. */
export async function receive(arriving) {
  await placeCaret();
  const times = [];
  for (const update of arriving) {
    await rest(100);
    const shown =
      element && new Promise((resolve) => element.addEventListener('input', resolve, { once: true }));
    const begun = performance.now();
    Y.applyUpdate(doc, Uint8Array.fromBase64(update));
    await shown;
    await painted();
    times.push(performance.now() - begun);
  }
  return times;
}
