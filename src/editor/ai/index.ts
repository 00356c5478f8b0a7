export { addAskMenu } from './ask-menu.js';
export { EditorDocument } from './editor-document.js';
