import { existsSync } from 'node:fs';
import { installFromDebian, isRoot, onPath } from './debian.mjs';

const CHROMIUM = {
  title: 'Chrome or Chromium',
  variable: 'CHROME_PATH',
  names: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'],
  places: [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ],
  debian: 'chromium',
};

const FIREFOX = {
  title: 'Firefox',
  variable: 'FIREFOX_PATH',
  names: ['firefox-esr', 'firefox', 'firefox.exe'],
  places: [
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
  ],
  debian: 'firefox-esr',
};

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

function find({ title, variable, names, places, debian }) {
  const chosen = process.env[variable];
  if (chosen && !existsSync(chosen)) throw new Error(`${variable} is ${chosen}, but there is no such file.`);
  const look = () => chosen || onPath(...names) || places.find(existsSync);
  if (!look()) installFromDebian(debian);
  if (look()) return look();
  throw new Error(
    `The tests need ${title}. Install it (on Debian: sudo apt-get install ${debian}), or set ${variable} to it.`,
  );
}

/** The path of a Chrome or Chromium, installed first where that is possible. */
export const findBrowser = () => find(CHROMIUM);

/** The same for Firefox. */
export const findFirefox = () => find(FIREFOX);
