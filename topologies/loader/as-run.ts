import { Document, isMap, isScalar, isSeq, parseDocument, visit } from 'yaml';
import { InputError } from '../../common/errors.ts';
import { STANDARD_INPUT } from '../../traces/input/bytes.ts';
import { isMapping, type Mapping } from '../keys/fields.ts';
import type { Experiment } from '../resolved.ts';
import { expand, type Origin } from './load.ts';
import { applyOverrides, parseSetting, SHORTHANDS } from './overrides.ts';
import { parseSource } from './source.ts';
import { type Stored, STORED_KEY } from './stored.ts';
import { expandSweep } from './sweep.ts';

// Writes an experiment as one topology file: the user's, with the flags written into it.

const STORED_COMMENT = ` Written by the run. "batonnet run" on this file, or on its folder, runs it again.
 A name is a path as it is written above. A trace's SHA-256 is of its uncompressed bytes, and a policy's of its compiled code.`;

/** A topology file's text, and the flags that it could not take in. */
export interface AsRun {
  text: string;
  set: string[];
}

/**
 * A flag acts after the sweep and a key of the file before it, so not every flag can become a key. Each text is
 * therefore loaded, and must give the same points. Undefined if none does, because a program has changed them.
 */
export function topologyAsRun(experiment: Experiment, origin: Origin): AsRun | undefined {
  const { settings } = origin;
  const withKeysFor = (places: number[]): AsRun | undefined => {
    const set = settings.filter((_, place) => !places.includes(place));
    try {
      const data = dataWith(
        origin,
        places.map((place) => settings[place]),
      );
      const asRun = { text: textOf(data, origin.source.text), set };
      return outcomeOf(load(asRun, origin)) === outcomeOf(experiment) ? asRun : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const whole = withKeysFor([...settings.keys()]);
  if (whole) return whole;
  const taken: number[] = [];
  for (const place of settings.keys()) if (withKeysFor([...taken, place])) taken.push(place);
  return withKeysFor(taken);
}

export function withStored(text: string, stored: Stored): string {
  const document: Document = parseDocument(text);
  const given = Object.entries(stored).filter(([, value]) => value !== undefined && value.length > 0);
  const key = Object.assign(document.createNode(STORED_KEY), {
    spaceBefore: true,
    commentBefore: STORED_COMMENT,
  });
  document.set(key, document.createNode(Object.fromEntries(given), { aliasDuplicateObjects: false }));
  return print(document);
}

/** A stored topology, for a results folder that keeps its policies under another name. */
export function withPoliciesIn(folder: string, text: string): string {
  const document = parseDocument(text);
  const policies = document.getIn([STORED_KEY, 'policies']);
  if (document.errors.length > 0 || !isSeq(policies)) return text;
  for (const policy of policies.items.filter(isMap))
    policy.set('path', String(policy.get('path')).replace(/^[^/]+/, folder));
  return print(document);
}

function dataWith({ source, defaultName }: Origin, settings: string[]): Mapping {
  const { fixed, axes } = expandSweep(source, settings.map(parseSetting), () => {});
  // The name is a part of every point, and the stored file has another.
  const data = applyOverrides({ ...source.data, name: source.data.name ?? defaultName }, fixed, () => {});
  for (const [key, inner] of Object.entries(SHORTHANDS)) {
    const value = data[key];
    if (value !== source.data[key] && isMapping(value) && Object.keys(value).join() === inner)
      data[key] = value[inner];
  }
  delete data[STORED_KEY];
  if (axes.length === 0) delete data.sweep;
  else data.sweep = Object.fromEntries(axes.map(({ key, values }) => [key, values]));
  return data;
}

/** It keeps the comments and the layout of the user's text, unless anchors tie one key's value to another's. */
function textOf(data: Mapping, original = ''): string {
  const document: Document = parseDocument(original, { merge: true });
  let isPlain = isMap(document.contents) && !document.contents.flow;
  visit(document, {
    Node: (_, node) => void (isPlain &&= node.anchor === undefined),
    Pair: (_, { key }) => void (isPlain &&= isScalar(key) && key.source !== '<<'),
  });
  if (!isPlain) return print(new Document(data));
  document.contents = updated(document.contents, document.toJS(), data, document) as Document['contents'];
  return print(document);
}

/** A node that held `was`, changed as little as it must be to hold `now`. */
function updated(node: unknown, was: unknown, now: unknown, document: Document): unknown {
  if (JSON.stringify(was) === JSON.stringify(now)) return node;
  if (!isMap(node) || !isMapping(was) || !isMapping(now))
    return document.createNode(now, { flow: Array.isArray(now), aliasDuplicateObjects: false });
  const pairs = new Map(node.items.map((pair) => [String(pair.key), pair]));
  node.items = Object.keys(now).map((key) => {
    const pair = pairs.get(key) ?? document.createPair(key, null);
    pair.value = updated(pair.value, was[key], now[key], document);
    return pair;
  });
  return node;
}

function print(document: Document): string {
  return document.toString({ lineWidth: 0 });
}

/** With its paths leading where they did for the experiment. */
function load({ text, set }: AsRun, { folder, defaultName, found }: Origin): Experiment {
  // A stored topology does not read standard input unasked.
  const traces = found.traces.filter(({ path }) => ![path].flat().includes(STANDARD_INPUT));
  return expand(
    parseSource(withStored(text, { ...found, traces, set }), defaultName),
    defaultName,
    folder,
    [],
  );
}

function outcomeOf({ name, points, figures }: Experiment): string {
  return JSON.stringify([name, points, figures]);
}
