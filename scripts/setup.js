// Installs and builds whatever is missing, and is quick when nothing is. setup/flags.js lists its flags.
// Set-up is plain JavaScript because it runs before any package is installed.

// An old Node could not even parse the rest, so that is imported only after the check.
// Node 10 takes this file for CommonJS, and cannot import at all.
// eslint-disable-next-line @typescript-eslint/no-require-imports
if (typeof require === 'function') require('../cli/launcher/node-version.cjs').exitIfNodeIsOld();
import('../cli/launcher/node-version.cjs').then((version) => {
  version.default.exitIfNodeIsOld();
  return import('./setup/main.js');
});
