import { isRoot } from './debian.mjs';
import { need, pathOf, programs } from './programs.mjs';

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

/** For tests that open many windows: the whole browser spends most of a second on the toolbar of each. */
export const findLightBrowser = () => pathOf(programs.headlessShell) ?? findBrowser();

/** The path of Firefox, installed first where that is possible. */
export const findFirefox = () => need(programs.firefox)[0];
