import assert from 'node:assert/strict';
import { eventsOf } from './servers.mjs';

export const suggestion = (id, fields) => ({
  id,
  status: 'pending',
  original: 'teh',
  text: 'the',
  ...fields,
});
export const logEntry = (id, fields) => ({
  ...suggestion(id, { status: 'accepted' }),
  suggestionId: `of-${id}`,
  at: '2026-01-02T03:04:05.000Z',
  ...fields,
});

async function answerOf(pending) {
  const response = await pending;
  const body = await response.json();
  assert.equal(response.status, 200, JSON.stringify(body));
  return body;
}

/** One user's view of one document on a server. */
export function reviewer({ base, send }, init, key = 'doc') {
  const get = (path, query) =>
    answerOf(fetch(`${base}${path}?${new URLSearchParams({ key, ...query })}`, init));
  return {
    write: (...suggestions) => answerOf(send('/ai/ledger', { key, suggestions }, init)),
    read: (since = '') => get('/ai/ledger', { since, threads: 1 }),
    remove: () => answerOf(fetch(`${base}/ai/ledger?key=${key}`, { ...init, method: 'DELETE' })),
    /** Opens the stream. `next()` gives the data of its next event, or nothing once it has ended. */
    async listen(query) {
      const left = new AbortController();
      const url = `${base}/ai/ledger/stream?${new URLSearchParams({ key, threads: 1, ...query })}`;
      const response = await fetch(url, { ...init, signal: left.signal });
      if (!response.ok) throw Object.assign(new Error(), (await response.json()).error);
      const events = eventsOf(response);
      return { next: async () => (await events.next()).value?.data, leave: () => left.abort() };
    },
    async readAll() {
      const all = new Map();
      for (let page = { cursor: '', more: true }; page.more;) {
        page = await this.read(page.cursor);
        for (const record of page.suggestions) all.set(record.id, record);
      }
      return all;
    },
    log: (...entries) => answerOf(send('/ai/review-log', { key, entries }, init)),
    feed: (query) => get('/ai/review-log', query),
  };
}
