import { join } from '/together.js';

const [editor, about] = ['editor', 'about'].map((id) => document.getElementById(id));
const WAITING = about.textContent;

// Only the first tab saves, so without it an edit would be lost.
editor.addEventListener('rte-peers', ({ detail: { peers } }) => {
  editor.readonly = !peers.some(({ name }) => name !== editor.userName);
  about.textContent = editor.readonly
    ? WAITING
    : 'Put this beside the first tab, and type or suggest in either.';
});
await customElements.whenDefined('rte-editor');
Object.assign(editor, await join(new URLSearchParams(location.search).get('room')));
