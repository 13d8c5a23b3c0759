// The browser in which "npm run test:live" opens the live view.
import { existsSync, readFileSync } from 'node:fs';
import { findProgram } from './programs.js';
import { say } from './progress.js';
import { installSystemPackages } from './system-packages.js';

const NAMES = ['chromium', 'google-chrome', 'chromium-browser'];
const OS_RELEASE = '/etc/os-release';
const NAME_ONE = 'set CHROMIUM to the path of Chrome, Chromium or Edge';

/** The one that CHROMIUM names, or else the first on the PATH. */
export function findBrowser() {
  // Ubuntu's chromium-browser is only a script that looks for the snap.
  const names = NAMES.filter((name) => !(name === 'chromium-browser' && isUbuntu()));
  return process.env.CHROMIUM || names.map((name) => findProgram(name)).find(Boolean);
}

/** Gives whether there is one afterwards. */
export async function installBrowser() {
  if (findBrowser() === undefined && !isUbuntu()) await installSystemPackages(['browser']);
  const browser = findBrowser();
  if (browser !== undefined && existsSync(browser)) return true;

  if (browser !== undefined)
    say(`CHROMIUM is ${browser}, and there is no such file. Unset it, or ${NAME_ONE}.`);
  else if (isUbuntu())
    say(`Ubuntu has Chromium only as a snap. Run "sudo snap install chromium", or ${NAME_ONE}.`);
  else say(`there is no browser for the tests. Install Chromium, or ${NAME_ONE}.`);
  return false;
}

function isUbuntu() {
  return existsSync(OS_RELEASE) && /^ID="?ubuntu"?$/m.test(readFileSync(OS_RELEASE, 'utf8'));
}
