// The entry `rte-ai-editor/yjs`: the Yjs that the editor uses, which a page's own provider must use too.
export * from 'yjs';
export { sourceOf } from './collaboration/shared-document.js';
export * as awarenessProtocol from 'y-protocols/awareness';
