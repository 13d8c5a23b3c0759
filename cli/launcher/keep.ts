import { randomUUID } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { serialize } from 'node:v8';
import { fileProblem } from '../../common/errors.ts';
import { removeOldBuilds } from '../../emulator/machine/old-builds.ts';
import { makeFolder } from '../../reports/folder/make-folder.ts';
import { type Bundle, bundleCommand } from './bundle.ts';

/** Bundles the command, and saves it in the first of the places that can be written to. */
export async function buildAndKeep(places: string[]): Promise<Bundle> {
  const bundle = await bundleCommand();
  const problems = [];
  for (const place of places) {
    try {
      save(bundle, place);
      return bundle;
    } catch (error) {
      problems.push(`${dirname(place)} (${fileProblem(error)})`);
    }
  }
  console.error(
    `Warning: Every command will start slowly, because Batonnet cannot keep its compiled code in ${problems.join(' or ')}. ` +
      'Set XDG_CACHE_HOME to a folder of your own.',
  );
  return bundle;
}

/** Through a rename, so a command that starts meanwhile reads a whole bundle, whichever it is. */
function save(bundle: Bundle, place: string): void {
  makeFolder(dirname(place));
  removeOldBuilds(dirname(place), /^command-/);
  const draft = `${place}-${randomUUID()}`;
  try {
    writeFileSync(draft, serialize(bundle), { flush: true });
    renameSync(draft, place);
  } finally {
    rmSync(draft, { force: true });
  }
}
