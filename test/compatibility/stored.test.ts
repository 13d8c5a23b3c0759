import test from 'ava';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readResults } from 'batonnet';
import { lostItems, lostValues, releases } from './releases.ts';
import { readJson } from './user.ts';

// What a release stored opens whole in every later one: fields may be added, but no value is lost.

for (const { name, made, seen, newUser } of releases) {
  const stored = (folder) => readJson(made, 'stored', folder, 'results.json');

  for (const folder of readdirSync(join(made, 'stored')))
    test.serial(`${name}: "report" opens stored/${folder} whole, and draws all that was drawn`, async (t) => {
      const user = newUser();
      const path = `stored/${folder}`;
      const then = stored(folder);
      if (!then.paper) t.deepEqual(lostValues(then, readResults(join(user.cwd, path))), []);
      t.deepEqual(lostValues(then, await user.json(`batonnet report ${path} --json`)), []);
      t.deepEqual(lostValues(then, readJson(user.cwd, path, 'results.json')), []);
      const { files, columns } = user.reportIn(path);
      t.deepEqual(lostItems(seen.reports[folder].files, files), []);
      t.deepEqual(lostItems(seen.reports[folder].columns, columns), []);
    });

  test.serial(`${name}: its shards merge into what its whole run gave`, async (t) => {
    const merged = await newUser().json('batonnet report stored/shard-1 stored/shard-2 --out whole --json');
    t.deepEqual(lostValues(stored('simulated'), merged), []);
  });

  for (const [folder, command] of Object.entries({
    interrupted: 'run long.yaml',
    reproduction: "reproduce press --quick --only model --set 'sweep.backends.count=[8, 96]'",
  }))
    test.serial(
      `${name}: stored/${folder} resumes, or the refusal says that the release differs`,
      async (t) => {
        const user = newUser();
        const { status, stderr } = await user.start(`batonnet ${command} --resume --out stored/${folder}`)
          .done;
        const then = stored(folder);
        const now = readJson(user.cwd, 'stored', folder, 'results.json');
        if (status !== 0) {
          t.is(status, 2, stderr);
          // The user has changed nothing, so it is not enough to say that the settings differ.
          t.regex(stderr, /(release|version) of Batonnet/);
          return t.deepEqual(now, then);
        }
        const [before, after] = [then, now].map((results) => results.parts?.model ?? results);
        t.is(after.points.length, before.plannedPoints);
        // A point that is joined with those of another machine gains a `machine`.
        t.deepEqual(lostValues(before.points, after.points.slice(0, before.points.length)), []);
      },
    );
}
