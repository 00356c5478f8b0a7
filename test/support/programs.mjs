import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { installFromDebian, onPath } from './debian.mjs';

/** Debian has `soffice` without Writer too. */
const lacksWriter = () =>
  /not-installed|config-files|no packages/.test(
    spawnSync('dpkg-query', ['-Wf', '${Status}', 'libreoffice-writer']).output?.join('') ?? '',
  );

/** What the tests need beyond npm. `find` returns the path of the program, if it is there. */
export const programs = {
  chromium: {
    title: 'Chrome or Chromium',
    variable: 'CHROME_PATH',
    debian: ['chromium', 'chromium-sandbox', 'fonts-liberation'],
    find: () =>
      onPath('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe') ??
      [
        '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
        'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
      ].find(existsSync),
  },
  headlessShell: {
    isOptional: true,
    variable: 'CHROME_PATH',
    debian: ['chromium-headless-shell'],
    find: () => onPath('chromium-headless-shell'),
  },
  firefox: {
    title: 'Firefox',
    variable: 'FIREFOX_PATH',
    debian: ['firefox-esr'],
    find: () =>
      onPath('firefox-esr', 'firefox', 'firefox.exe') ??
      [
        '/Applications/Firefox.app/Contents/MacOS/firefox',
        'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
      ].find(existsSync),
  },
  webkit: {
    title: 'WebKitGTK',
    platform: 'linux',
    debian: ['webkit2gtk-driver'],
    find: () => onPath('WebKitWebDriver'),
  },
  xvfb: { title: 'Xvfb', platform: 'linux', debian: ['xvfb'], find: () => onPath('Xvfb') },
  redis: { title: 'Redis', debian: ['redis-server'], find: () => onPath('redis-server') },
  pandoc: { title: 'pandoc', debian: ['pandoc'], find: () => onPath('pandoc', 'pandoc.exe') },
  libreOffice: {
    title: 'LibreOffice Writer',
    debian: ['libreoffice-writer'],
    find: () => (lacksWriter() ? undefined : onPath('soffice', 'soffice.exe')),
  },
};

export function pathOf({ variable, find }) {
  const chosen = variable && process.env[variable];
  if (chosen && !existsSync(chosen)) throw new Error(`${variable} is ${chosen}, but there is no such file.`);
  return chosen || find();
}

const adviceFor = ({ title, debian, variable }) =>
  `The tests need ${title}. Install it (on Debian: sudo apt-get install ${debian.join(' ')})${variable ? `, or set ${variable} to it` : ''}.`;

/** The paths of these programs. The missing ones are installed first, where that is possible. */
export function need(...wanted) {
  const missing = () => wanted.filter((program) => !pathOf(program));
  installFromDebian(missing().flatMap(({ debian }) => debian));
  const lacking = missing().filter(({ isOptional }) => !isOptional);
  if (lacking.length) throw new Error(lacking.map(adviceFor).join('\n'));
  return wanted.map(pathOf);
}
