export { caretWhileLocked } from '../content/caret-while-locked.js';
export { addPeopleItems } from '../toolbar/people-items.js';
export { openDocument } from './editor-document.js';
