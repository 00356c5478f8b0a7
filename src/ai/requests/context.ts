import type { DocumentReader } from '../../edits/open-document.js';
import type { AiHost, WriterSelection } from '../host.js';
import type { Registry } from '../registry.js';
import type { Backend } from './backend.js';

/** What it takes to make a request and to read its reply. Nothing here can change the document. */
export interface RequestContext {
  host: AiHost;
  backend: Backend;
  reader: DocumentReader;
  selection: WriterSelection;
  registry: Registry;
}
