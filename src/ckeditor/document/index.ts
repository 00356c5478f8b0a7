// The entry point of the editor code that review and the AI need, which is loaded on demand.

export { caretWhileLocked } from '../content/caret-while-locked.js';
export { addPeopleItems } from '../toolbar/people-items.js';
export { openDocument } from './editor-document.js';
