import { accessSync, constants } from 'node:fs';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('../scripts/setup.js', import.meta.url));

/** The command that sets up this copy of Batonnet from any folder, however it was installed. */
export function setupCommand(...flags: string[]): string {
  // Windows has no sudo, and its cmd knows only double quotes.
  if (process.platform === 'win32') return ['node', `"${SCRIPT}"`, ...flags].join(' ');
  // Node by its path, because sudo has a PATH of its own.
  const words = [...(isOurs() ? ['node'] : ['sudo', process.execPath]), SCRIPT, ...flags];
  return words
    .map((word) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(' ');
}

function isOurs(): boolean {
  try {
    accessSync(SCRIPT, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
