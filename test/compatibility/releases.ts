import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'yaml';
import { folderWith, PROJECT } from '../support/cli.ts';
import { User } from './user.ts';

const RELEASES_DIR = join(PROJECT, 'test/compatibility/releases');

/** Each folder of releases/. `newUser()` has a copy of all that is in it, and has upgraded to this checkout. */
export const releases = readdirSync(RELEASES_DIR, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => {
    const written = join(RELEASES_DIR, name, 'written');
    const made = join(RELEASES_DIR, name, 'made');
    return {
      name,
      made,
      commands: parse(readFileSync(join(written, 'commands.yaml'), 'utf8')),
      seen: JSON.parse(gunzipSync(readFileSync(join(made, 'seen.json.gz')))),
      newUser: () => new User(folderWith(), PROJECT, [written, made]),
    };
  });

const isContainer = (value) => typeof value === 'object' && value !== null;

/** Each value of `then` that `now` lacks or has changed. A mapping may gain fields, but a list keeps its length. */
export function lostValues(then, now, ignoredKeys = [], path = '') {
  const isAlike = isContainer(then) ? isContainer(now) && then.length === now.length : then === now;
  if (!isAlike) return [`${path} was ${JSON.stringify(then)}, and is ${JSON.stringify(now)}`];
  return Object.entries(isContainer(then) ? then : {})
    .filter(([key]) => !ignoredKeys.includes(key))
    .flatMap(([key, value]) => lostValues(value, now[key], ignoredKeys, `${path}.${key}`));
}

/** Each field of `then` that `now` lacks, or has with another type. */
export const lostFields = (then, now) => lostItems(fieldsOf(then, ''), fieldsOf(now, ''));

export function lostItems(then, now) {
  const kept = new Set(now);
  return [...new Set(then)].filter((item) => !kept.has(item));
}

/** Such as ".points[].requests: number". A list of plain values, such as warnings, may be empty in one run and not in another. */
function fieldsOf(value, path) {
  if (value === null) return [path];
  const own = [path, `${path}: ${Array.isArray(value) ? 'list' : typeof value}`];
  if (Array.isArray(value))
    return [...own, ...value.filter(isContainer).flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (!isContainer(value)) return own;
  return [...own, ...Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`))];
}
