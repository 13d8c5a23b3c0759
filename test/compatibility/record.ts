import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'yaml';
import { folderWith, until } from '../support/cli.ts';
import { readJson, User } from './user.ts';

// tsx test/compatibility/record.ts CHECKOUT RELEASE_FOLDER
// Runs RELEASE_FOLDER/written/ with the release in CHECKOUT, and fills RELEASE_FOLDER/made/.

/** Results hold the paths of their files, and the names of the kernel and the processor. These name no machine. */
const NEUTRAL_FOLDER = '/tmp/study';
const NEUTRAL_MACHINE = `const os = require('os');
  const cpus = os.cpus;
  os.release = () => '6.1.0';
  os.cpus = () => cpus().map((cpu) => ({ ...cpu, model: 'A processor' }));`;

const [checkout, release] = process.argv.slice(2).map((path) => resolve(path));
const written = join(release, 'written');
const made = join(release, 'made');
if (existsSync(made)) throw new Error(`${made} exists. What a release has made is never made again.`);
const { store, sameFields, sameValues } = parse(readFileSync(join(written, 'commands.yaml'), 'utf8'));

mkdirSync(NEUTRAL_FOLDER);
process.on('exit', () => rmSync(NEUTRAL_FOLDER, { recursive: true }));
const NODE_OPTIONS = `--require ${join(folderWith({ 'machine.cjs': NEUTRAL_MACHINE }), 'machine.cjs')}`;
const user = new User(NEUTRAL_FOLDER, checkout, [written], { NODE_OPTIONS });
checkEveryKeyIsUsed();

for (const line of store) await user.run(line);
await interrupt('long.yaml', 'stored/interrupted');
const stored = readdirSync(join(user.cwd, 'stored'));
const { errors, fields } = user.compile(['program.mts', 'policy.mts']);
if (errors.length > 0) throw new Error(errors.join('\n'));
const seen = {
  reports: Object.fromEntries(stored.map((name) => [name, user.reportIn(`stored/${name}`)])),
  resolved: await user.resolved(),
  usage: await user.usage(),
  liveView: await user.liveView(),
  typeFields: fields,
  program: await user.json('tsx program.mts'),
  printed: {},
};
for (const [name, line] of Object.entries({ ...sameFields, ...sameValues })) {
  rmSync(join(user.cwd, 'out'), { recursive: true, force: true });
  seen.printed[name] = await user.json(line);
  cpSync(written, user.cwd, { recursive: true });
}

// Figures and pages are left out, as they are drawn from results.json.
const isKept = (name) => /^access\.trace$|^stored\/.*(results\.json|\.pcap)$/.test(name);
for (const name of [
  'access.trace',
  ...readdirSync(join(user.cwd, 'stored'), { recursive: true }).map((name) => `stored/${name}`),
].filter(isKept))
  cpSync(join(user.cwd, name), join(made, name));
writeFileSync(join(made, 'seen.json.gz'), gzipSync(JSON.stringify(seen)));

/** Presses Ctrl-C once the first point has been saved. */
async function interrupt(file, folder) {
  const { child, done } = user.start(`batonnet run ${file} --out ${folder}`);
  const saved = join(user.cwd, folder, 'results.json');
  await until(() => existsSync(saved) && readJson(saved).points.length > 0, 'the first point');
  child.kill('SIGINT');
  await done;
  const { points, plannedPoints } = readJson(saved);
  if (points.length === plannedPoints) throw new Error(`${file} ended too soon. Make its last point longer.`);
}

/** Throws unless the topologies have every key of the release's JSON Schema, and every word that a key allows. */
function checkEveryKeyIsUsed() {
  const schema = readJson(checkout, 'topology.schema.json');
  const allowed = (node, path) => {
    if (node?.$ref)
      return allowed(
        node.$ref
          .split('/')
          .slice(1)
          .reduce((at, key) => at[key], schema),
        path,
      );
    if (typeof node !== 'object' || path === '.sweep') return [];
    const words = (node.enum ?? [node.const]).filter((word) => typeof word === 'string');
    return [
      path,
      ...words.map((word) => `${path}=${word}`),
      ...[node.anyOf, node.oneOf, node.allOf, node.items].flat().flatMap((one) => allowed(one, path)),
      ...Object.entries(node.properties ?? {}).flatMap(([key, one]) => allowed(one, `${path}.${key}`)),
    ];
  };
  const used = (value, path) => {
    if (Array.isArray(value)) return [path, ...value.flatMap((one) => used(one, path))];
    // A word alone is short for the mapping's name or base.
    if (typeof value !== 'object' || value === null)
      return [path, ...['', '.name', '.base'].map((key) => `${path}${key}=${value}`)];
    return [path, ...Object.entries(value).flatMap(([key, one]) => used(one, `${path}.${key}`))];
  };
  const found = user.topologyFiles().flatMap((file) => {
    const { sweep = {}, ...keys } = parse(readFileSync(join(user.cwd, file), 'utf8'));
    const { case: cases = {}, ...swept } = sweep;
    return [keys, swept, ...Object.values(cases)].flatMap((one) => used(one, ''));
  });
  const missing = [...new Set(allowed(schema, ''))].filter((key) => !found.includes(key));
  if (missing.length > 0) throw new Error(`No file in written/topologies/ has ${missing.join(', ')}.`);
}
