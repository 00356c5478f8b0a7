export { addAskMenu } from './ask-menu.js';
export { EditorDocument } from './editor-document.js';
export { addPanelButton } from '../panel-button.js';
