// CKEditor's side of live editing. This module loads on demand.
export { isInSourceView } from '../internals/source-view.js';
export { isSuggesting } from '../media/model.js';
export { watchEdits } from './local-edits.js';
export { OwnSpace } from './own-space.js';
export { PeerCarets } from './peer-carets.js';
export { ownSelection } from './places.js';
export { noteSelection, showRemoteEdit } from './remote-edits.js';
