import type { Library } from '../documents/documents.js';
import type { Logger } from '../log.js';
import type { ServerSettings } from '../options.js';
import type { Reviews } from '../review/reviews.js';
import type { Store } from '../stores/store.js';

/** The WebSocket's path under `basePath`. */
export const COLLABORATION_PATH = '/ai/collaboration';

/** The parts of the server that live editing works with. */
export interface LiveServices extends Pick<
  ServerSettings,
  'basePath' | 'authorize' | 'access' | 'allowedOrigins' | 'limits'
> {
  store: Store;
  logger: Logger;
  reviews: Reviews;
  library: Library | undefined;
}
