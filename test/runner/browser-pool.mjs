import { chromeLauncher } from '@web/test-runner';

/**
 * A launcher for Web Test Runner that gives each running test file a browser of its own. Two pages of one browser
 * would share the focus, the clipboard and IndexedDB.
 */
export function browserPool(size, launchOptions) {
  const browsers = Array.from({ length: size }, () => chromeLauncher({ launchOptions }));
  const sessions = new Map();
  const isFree = (browser) => ![...sessions.values()].includes(browser);
  return {
    name: browsers[0].name,
    type: browsers[0].type,
    concurrency: size,
    initialize: (...args) => Promise.all(browsers.map((browser) => browser.initialize(...args))),
    startSession(id, url) {
      sessions.set(id, browsers.find(isFree));
      return sessions.get(id).startSession(id, url);
    },
    async stopSession(id) {
      const browser = sessions.get(id);
      try {
        return browser.isActive(id) ? await browser.stopSession(id) : {};
      } finally {
        sessions.delete(id);
      }
    },
    isActive: (id) => sessions.has(id),
    getPage: (id) => (sessions.get(id) ?? browsers[0]).getPage(id),
    getBrowserUrl: (id) => sessions.get(id).getBrowserUrl(id),
    startDebugSession: (id, url) => browsers[0].startDebugSession(id, url),
    stop: () => Promise.all(browsers.map((browser) => browser.stop())),
  };
}
