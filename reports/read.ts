import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../common/errors.ts';
import { figures } from '../topologies/keys/figure-schema.ts';
import { readBytes } from '../topologies/loader/source.ts';
import { architectures } from '../topologies/parts/architectures.ts';
import { mechanisms } from '../topologies/parts/mechanisms.ts';
import { proxies } from '../topologies/parts/proxies/registry.ts';
import { servers } from '../topologies/parts/servers.ts';
import { transports } from '../topologies/parts/transports.ts';
import { readArtifact, setArtifact } from './folder/artifact.ts';
import { RESULTS_FILE } from './folder/out-folder.ts';
import { valueIn } from './metrics/metric.ts';
import { POINT_METRICS } from './metrics/point-metrics.ts';
import { type Results, RESULTS_FORMAT } from './results.ts';

const mapping = z.looseObject({});
const proxy = z.looseObject({ name: z.enum([...Object.keys(proxies), 'command']) });
const topology = z.looseObject({
  architecture: z.enum(Object.keys(architectures)),
  mechanism: z.enum(Object.keys(mechanisms)),
  communication: z.enum(Object.keys(transports)),
  policy: mapping,
  hardware: mapping,
  clients: mapping,
  frontend: z.looseObject({ proxy: proxy.optional() }),
  backends: z.array(z.looseObject({ server: z.enum(Object.keys(servers)) })),
});

const point = z
  .looseObject({
    index: z.int().min(0),
    params: mapping,
    engine: z.string(),
    topology,
    workload: mapping,
    requests: z.number(),
    errors: z.number(),
    throughput: z.number(),
    hitRatio: z.number().nullable(),
    latencyMs: mapping,
    fidelity: z.looseObject({ ok: z.boolean(), reasons: z.array(z.string()) }),
    warnings: z.array(z.string()),
    hosts: z.array(mapping),
  })
  .superRefine((fields, context) => {
    // Any other metric may be absent, as it is in results that were stored before it was added.
    for (const name of Object.keys(POINT_METRICS)) {
      if (typeof (valueIn(fields, name) ?? NaN) !== 'number')
        context.addIssue({ code: 'custom', path: [name], message: 'it is not a number' });
    }
  });

/** Enough to tell results from another file or a damaged one. Fields that it does not know are kept. */
const shape = z.looseObject({
  name: z.string(),
  plannedPoints: z.int().min(0).max(1_000_000),
  sweep: z.looseObject({ hash: z.string(), params: z.array(mapping) }),
  figures: figures.optional(),
  warnings: z.array(z.string()),
  environment: z.looseObject({ versions: mapping, memoryBytes: z.number(), topology }),
  points: z.array(point),
});

/** Reads saved results. `path` is a run's folder, or its results.json under any name. */
export function readResults(path: string): Results {
  const { data, file } = readSaved(path);
  if (Object.hasOwn(Object(data), 'paper'))
    throw new InputError(
      `${file} holds a paper's reproduction, not one run. Draw it with "report", by itself.`,
    );
  return runIn(data, file);
}

/** A run's results, with the files that are stored beside them. */
export function runIn(data: unknown, file: string): Results {
  const results = checkResults(data, file);
  setArtifact(results, readArtifact(results, dirname(file)));
  return results;
}

/** What a folder's results.json holds, not yet checked. */
export function readSaved(path: string): { data: unknown; file: string } {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, RESULTS_FILE) : path;
  return { data: parse(file), file };
}

export function checkResults(data: unknown, file: string): Results {
  checkShape(data, shape, file);
  const results = data as Results;
  if (results.sweep.params.length !== results.plannedPoints)
    throw new InputError(`${file} is damaged: sweep.params does not have plannedPoints entries.`);
  return results;
}

export function checkShape(data: unknown, expected: z.ZodType, file: string): void {
  const { format } = (data ?? {}) as { format?: unknown };
  if (typeof format !== 'number')
    throw new InputError(`${file} does not hold Batonnet's results. Give the folder that a run wrote.`);
  if (format !== RESULTS_FORMAT)
    throw new InputError(
      `${file} has format ${format}, and this Batonnet reads ${RESULTS_FORMAT}. Use a newer one.`,
    );
  const [issue] = expected.safeParse(data).error?.issues ?? [];
  if (issue) throw new InputError(`${file} is damaged at ${issue.path.join('.')}: ${issue.message}.`);
}

function parse(file: string): unknown {
  const bytes = readBytes(file);
  // PowerShell saves what "run --json" prints as UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new InputError(`${file} is not JSON in UTF-8: ${messageOf(error)}`);
  }
}
