import test from 'ava';
import { stringify } from 'csv-stringify/sync';
import { InputError } from '../../common/errors.ts';
import { seededRandom } from '../../common/random.ts';
import { read, sizesOf } from '../support/logs.ts';
import { DECOYS, REAL_NAMES } from './real-names.ts';

const CASES = 300 * Number(process.env.FUZZ ?? 1);
const SITES = [
  ['www.example.com', 'shop.example.org'],
  ['a.example', 'b.example', 'c.example'],
  ['eu.corp.example.net', 'us.corp.example.net'],
  ['site1.example.com', 'site2.example.com'],
];

/** A trace, and a log of it whose columns have names and an order at random, with decoys among them. */
function randomCase(seed) {
  const random = seededRandom(seed, 'columns');
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const sites = below(2) ? pick(SITES) : [];
  const [hasQueries, hasRanges] = [below(2) === 0, below(4) === 0];
  const files = Array.from({ length: 4 + below(30) }, (_, file) => ({
    file,
    site: sites[file % sites.length] ?? '',
    url: `/dir/${Math.floor(file / (sites.length || 1) / (hasQueries ? 2 : 1))}.html`,
    query: hasQueries && Math.floor(file / (sites.length || 1)) % 2 ? `id=${file}` : '',
    objectSize: 2000 + below(500_000),
  }));
  const trace = Array.from({ length: [7, 40, 200][below(3)] }, (_, at) => {
    const file = files[at < 4 ? at : below(files.length)];
    const isPlain = at < 4 || below(4) > 0;
    const [method, status] = isPlain
      ? ['GET', 200]
      : pick([
          ['POST', 200],
          ['DELETE', 200],
          ['GET', 404],
        ]);
    const size = !isPlain ? 196 : hasRanges && file.file % 2 ? 1024 : file.objectSize;
    return { ...file, method, status, size, second: 1_772_445_600 + at, client: 1 + below(12) };
  });

  const values = {
    url: (r) => r.url,
    ...(hasQueries && { query: (r) => r.query }),
    ...(sites.length > 0 && { site: (r) => r.site }),
    method: (r) => r.method,
    status: (r) => r.status,
    size: (r) => r.size,
    ...(hasRanges && { objectSize: (r) => (r.size === 196 ? '-' : r.objectSize) }),
    ...(below(4) > 0 && { client: (r) => `192.0.2.${r.client}` }),
    time: (r) => new Date(1000 * r.second).toISOString(),
  };
  const columns = [];
  // JSON cannot have a key twice, or as both a value and an object.
  const isFree = (name) =>
    columns.every(
      (other) =>
        !`${other.name}.`.toLowerCase().startsWith(`${name}.`.toLowerCase()) &&
        !name.startsWith(`${other.name}.`),
    );
  const add = (names, value, role?) => {
    const name = pick(names.split(/\s+/).filter(isFree));
    if (name) columns.splice(below(columns.length + 1), 0, { name, value, role });
  };
  for (const [role, value] of Object.entries(values)) add(REAL_NAMES[role], value, role);
  for (let decoys = below(8); decoys > 0; decoys--) add(...pick(DECOYS));
  const header = columns.map(({ name }) => name);
  const rows = trace.map((r) => columns.map(({ value }) => value(r, below(1000))));
  const wrapper = pick(['', '', 'properties.', 'hit._source.event.data.nginx.']);
  const objects = rows.map((cells) =>
    objectOf(
      header.map((name) => wrapper + name),
      cells,
    ),
  );
  const text = pick([
    () => stringify([header, ...rows]),
    () => stringify([header, ...rows], { delimiter: pick(['\t', ';']) }),
    () => objects.map((object) => `${JSON.stringify(object)}\n`).join(''),
    () => JSON.stringify(objects, null, pick([0, 2])),
  ])();
  const replayed = trace.filter(({ method, status }) => method === 'GET' && status === 200);
  return { text, columns, replayed };
}

/** As programs that leave out what is empty do. */
function objectOf(names, cells) {
  const object = {};
  names.forEach((name, at) => {
    const keys = name.split('.');
    if (cells[at] !== '')
      keys.slice(0, -1).reduce((parent, key) => (parent[key] ??= {}), object)[keys.at(-1)] = cells[at];
  });
  return object;
}

const patternOf = (values) => [...values].map((value, _, all) => all.indexOf(value));

test('a table or JSON with real names, any order and decoys is read rightly or warned of', async (t) => {
  const counts = { right: 0, rightButWarned: 0, wrongAndWarned: 0, refused: 0 };
  const silent = [];
  for (let seed = 1; seed <= CASES; seed++) {
    const { text, columns, replayed } = randomCase(seed);
    const log = await read(text).catch((error) => error);
    if (log instanceof Error) {
      t.true(log instanceof InputError, `seed ${seed}: ${log.stack}`);
      counts.refused++;
      continue;
    }
    const found = [patternOf(log.workload.requests), sizesOf(log)];
    const expected = [
      patternOf(replayed.map(({ file }) => file)),
      replayed.map(({ objectSize }) => objectSize),
    ];
    if (JSON.stringify(found) === JSON.stringify(expected)) {
      counts[log.warnings.length === 0 ? 'right' : 'rightButWarned']++;
      continue;
    }
    // A warning counts only if it is about a role that did not get its column.
    const hasRanges = columns.some(({ role }) => role === 'objectSize');
    const isMissed = (role) => {
      const name = columns.find(
        (one) => one.role === (role === 'size' && hasRanges ? 'objectSize' : role),
      )?.name;
      return name ? !`.${log.columns[role]}`.endsWith(`.${name}`) : role in log.columns;
    };
    const missed = ['url', 'query', 'site', 'method', 'status', 'size'].filter(isMissed);
    const isWarned = missed.some((role) => log.warnings.some((text) => text.includes(`${role}=`)));
    if (isWarned) counts.wrongAndWarned++;
    else
      silent.push(
        `seed ${seed}: ${columns.map(({ name, role = 'decoy' }) => `${role}=${name}`)} read as ${Object.values(log.columns).map((name) => name.replace(/.*nginx./, ''))}`,
      );
  }
  t.log(counts);
  t.deepEqual(silent, []);
  // A reader that warned of everything, or refused it, would pass the rest.
  t.true(counts.right > CASES / 3 && counts.right + counts.rightButWarned > 0.75 * CASES);
});
