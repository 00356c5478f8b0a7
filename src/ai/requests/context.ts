import type { DocumentReader } from '../../edits/open-document.js';
import type { AiHost, WriterSelection } from '../host.js';
import type { Registry } from '../registry.js';
import type { Backend } from './backend.js';

/** What a request needs in order to be sent and to have its reply read. It gives no way to edit the document. */
export interface RequestContext {
  host: AiHost;
  backend: Backend;
  reader: DocumentReader;
  selection: WriterSelection;
  registry: Registry;
}
