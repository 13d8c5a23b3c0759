import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** The rows of a records file, by the names in its header. An empty field is undefined. */
export function rowsIn(path) {
  const [header, ...lines] = gunzipSync(readFileSync(path)).toString().trimEnd().split('\n');
  const valueOf = (field) => (field === '' ? undefined : isNaN(field) ? field : Number(field));
  const names = header.split(',');
  return lines.map((line) =>
    Object.fromEntries(line.split(',').map((field, at) => [names[at], valueOf(field)])),
  );
}

/** Asserts that a point's rows are the requests that its latencies are of. Returns them. */
export function checkedRows(t, { records, latencyDistribution, latencyMs, runs }) {
  const rows = rowsIn(records);
  const countOf = (wanted) => rows.filter(({ outcome }) => outcome === wanted).length;
  const [answered, unfinished] = [countOf('ok'), countOf('unfinished')];
  const failed = rows.length - answered - unfinished;
  t.like(latencyDistribution, { answered, failed, unfinished });
  t.is(new Set(rows.map(({ seed, request }) => `${seed} ${request}`)).size, rows.length);
  if (failed === 0 && runs === undefined) {
    const waits = rows.map(({ dueMs, endMs }) => endMs - dueMs).sort((a, b) => a - b);
    const isNear = (ms, expected, share = 0) => Math.abs(ms - expected) <= 0.0011 + share * expected;
    t.true(isNear(waits.reduce((a, b) => a + b) / waits.length, latencyMs.mean));
    t.true(isNear(waits.at(-1), latencyMs.max));
    t.true(isNear(waits[Math.ceil(0.99 * waits.length) - 1], latencyMs.p99, 0.001));
  }
  return rows;
}
