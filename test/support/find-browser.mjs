import { isRoot } from './debian.mjs';
import { need, programs } from './programs.mjs';

export const browserArgs = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Chromium refuses to start as root with its sandbox on.
  ...(isRoot ? ['--no-sandbox'] : []),
];

/** The path of a Chrome or Chromium, installed first where that is possible. */
export const findBrowser = () => need(programs.chromium)[0];

/** The same for Firefox. */
export const findFirefox = () => need(programs.firefox)[0];
