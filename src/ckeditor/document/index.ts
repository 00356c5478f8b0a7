export { addAskMenu } from '../toolbar/ask-menu.js';
export { openDocument } from './editor-document.js';
