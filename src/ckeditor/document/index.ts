export { addAskMenu } from '../toolbar/ask-menu.js';
export { EditorDocument } from './editor-document.js';
export { addPanelButton } from '../toolbar/panel-button.js';
