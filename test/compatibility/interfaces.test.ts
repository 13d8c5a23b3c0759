import test from 'ava';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { lostFields, lostItems, lostValues, releases } from './releases.ts';
import { readJson } from './user.ts';

// What was written for a release works in every later one.

/** These depend on the machine, on where the files are, or on our own code and wording. */
const MAY_DIFFER = ['environment', 'topology', 'hash', 'policyHash', 'warnings'];

/** Those named .yml have spellings that only the loader takes, and not an editor's schema or the library's types. */
const plainTopologiesOf = (user) =>
  user
    .topologyFiles()
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => parse(readFileSync(join(user.cwd, file), 'utf8')));

for (const { name, commands, seen, newUser } of releases) {
  test.serial(`${name}: every key of a topology resolves as it did`, async (t) => {
    t.deepEqual(lostValues(seen.resolved, await newUser().resolved()), []);
  });

  test.serial(`${name}: its topologies fit the JSON Schema`, (t) => {
    const user = newUser();
    const schema = readJson(user.cwd, 'node_modules/batonnet/topology.schema.json');
    const fits = new Ajv().compile(schema);
    for (const topology of plainTopologiesOf(user)) t.true(fits(topology), JSON.stringify(fits.errors));
  });

  test.serial(`${name}: a program, a policy and topologies compile, and the types keep their fields`, (t) => {
    const user = newUser();
    const topologies = JSON.stringify(plainTopologiesOf(user), null, 1);
    writeFileSync(
      join(user.cwd, 'topologies.mts'),
      `export const all: import('batonnet').TopologyFile[] = ${topologies};`,
    );
    const { errors, fields } = user.compile(['program.mts', 'policy.mts', 'topologies.mts']);
    t.deepEqual(errors, []);
    t.deepEqual(lostItems(seen.typeFields, fields), []);
  });

  test.serial(`${name}: a program that uses the whole library prints what it did`, async (t) => {
    const { values, fields } = await newUser().json('tsx program.mts');
    t.deepEqual(lostValues(seen.program.values, values), []);
    t.deepEqual(lostFields(seen.program.fields, fields), []);
  });

  test.serial(`${name}: every verb and flag is still there`, async (t) => {
    t.deepEqual(lostItems(seen.usage, await newUser().usage()), []);
  });

  test.serial(`${name}: the live view has its routes, and its events their fields`, async (t) => {
    const { routes, event } = await newUser().liveView();
    t.deepEqual(routes, seen.liveView.routes);
    t.deepEqual(lostFields(seen.liveView.event, event), []);
  });

  for (const [verb, line] of Object.entries(commands.sameFields))
    test.serial(`${name}: "${verb} --json" has every field that it had`, async (t) => {
      t.deepEqual(lostFields(seen.printed[verb], await newUser().json(line)), []);
    });

  for (const [title, line] of Object.entries(commands.sameValues))
    test.serial(`${name}: ${title}`, async (t) => {
      t.deepEqual(lostValues(seen.printed[title], await newUser().json(line), MAY_DIFFER), []);
    });
}
