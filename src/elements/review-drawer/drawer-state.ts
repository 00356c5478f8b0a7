import type { BulkAccept } from '../shared/bulk-accept.js';
import type { ReviewList } from './review-list.js';
import type { Writing } from './writing.js';

/** What the drawer keeps between renders, as its cards and its footer need it. */
export interface DrawerState {
  list: ReviewList;
  writing: Writing;
  bulk: BulkAccept;
}
