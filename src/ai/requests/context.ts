import type { DocumentReader } from '../../edits/open-document.js';
import type { AiHost } from '../host.js';
import type { Registry } from '../registry.js';

/** What it takes to make a request and to read its reply. Nothing here can change the document. */
export interface RequestContext {
  host: AiHost;
  reader: DocumentReader;
  registry: Registry;
}
