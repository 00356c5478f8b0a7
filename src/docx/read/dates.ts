// The dates of tracked changes and comments. Word writes the author's clock time into `date`, marked as UTC although
// it is not. Newer versions add the true time as `dateUtc`.

import type { Xml } from './xml.js';

export function dateOf(written = ''): string | undefined {
  // A time with no zone is read as UTC. Otherwise the page and the server would each read it in their own zone.
  const date = new Date(/T[\d:.]+$/.test(written) ? `${written}Z` : written);
  return date.getUTCFullYear() > 1970 && date.getUTCFullYear() < 10_000 ? date.toISOString() : undefined;
}

/**
 * The `dateUtc` of comments, by the id of a comment's paragraph. It is in the part `commentsExtensible`, under a further
 * id that the part `commentsIds` gives.
 */
export function commentDatesIn(ids: Xml | undefined, extensible: Xml | undefined) {
  const dates = new Map(
    extensible?.children.map(({ attributes }) => [attributes['w14:durableId'], attributes['w14:dateUtc']]),
  );
  return new Map(
    ids?.children.map(({ attributes }) => [attributes['w14:paraId'], dates.get(attributes['w14:durableId'])]),
  );
}
