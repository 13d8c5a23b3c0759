import { writeFileSync } from 'node:fs';
import { planReplay } from '../cluster/job/plan.ts';
import { SIMULATED_WHOLE } from '../experiments/papers/variants.ts';
import type { Measurement } from '../reports/results.ts';
import { inThread } from '../simulator/threads/threads.ts';
import { loadExperiment } from '../topologies/loader/load.ts';
import { FITTED } from '../traces/generators/fitted.generated.ts';
import { presets, type PressTrace } from '../traces/generators/presets.ts';
import { type SyntheticSpec, syntheticWorkload } from '../traces/generators/synthetic.ts';
import { formatted, fullPath } from './generate/generator.ts';

// "npm run fit-presets" runs this, and "npm run fit-presets -- forth" for one preset.
// It solves for the one number of each preset that its paper leaves out.
// Each is fitted to a baseline, which is a server that takes no account of locality, and never to a paper's result.

const OUT = 'traces/generators/fitted.generated.ts';
/** Table 3 of the PRESS paper: the traditional server on 8 nodes. */
const HIT_RATIOS: Record<PressTrace, number> = {
  clarknet: 0.889,
  rutgers: 0.881,
  forth: 0.928,
  combined: 0.886,
};
/** Section 6.3 of the LARD paper. */
const ONE_BACKEND_PER_SECOND = 167;
const STEPS = 10;

/** Simulates the one point that the settings leave of a paper's topology. */
function simulated(file: string, settings: string[], spec: SyntheticSpec): Promise<Measurement> {
  const path = fullPath(`topologies/papers/${file}.yaml`);
  const [{ topology }] = loadExperiment(path, [...SIMULATED_WHOLE, ...settings]).points;
  const workload = syntheticWorkload(spec, topology.seed);
  return inThread('simulate', {
    topology,
    workload,
    plan: planReplay(topology.workload!, workload),
    description: '',
    warnings: [],
  });
}

/** By bisection, where `isTooLow` is true up to some value and false beyond it. */
async function solve(
  low: number,
  high: number,
  isTooLow: (value: number) => Promise<boolean>,
): Promise<number> {
  for (let step = 0; step < STEPS; step++) {
    const middle = (low + high) / 2;
    if (await isTooLow(middle)) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

const fitted: Record<string, number> = { ...FITTED };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FITTED);
if (!names.every((name) => name in FITTED))
  throw new Error(`The presets to fit are: ${Object.keys(FITTED).join(', ')}.`);

for (const [name, wanted] of Object.entries(HIT_RATIOS).filter(([name]) => names.includes(name))) {
  const settings = [`trace=${name}`, 'server=trad', 'sweep.nodes={ 8: { backends.count: 8 } }', 'figures=[]'];
  const hitsWith = async (cutoff: number): Promise<number> =>
    (await simulated('press-traces', settings, { ...presets[name], cutoff })).hitRatio!;
  const logarithm = await solve(
    Math.log(500),
    Math.log(presets[name].files),
    async (one) => (await hitsWith(Math.exp(one))) > wanted,
  );
  fitted[name] = Math.round(Math.exp(logarithm));
  console.log(
    `${name}: a cut-off of ${fitted[name]} hits ${(100 * (await hitsWith(fitted[name]))).toFixed(2)}%`,
  );
}

async function rateWith(chance: number): Promise<number> {
  const rice = presets['rice-echo'];
  const settings = ['policy=wrr', 'sweep.nodes={ 1: { backends.count: 1 } }', 'figures=[]'];
  return (await simulated('lard-prototype', settings, { ...rice, echo: { ...rice.echo!, chance } }))
    .throughput;
}

if (names.includes('rice-echo')) {
  const chance = await solve(0, 1, async (one) => (await rateWith(one)) < ONE_BACKEND_PER_SECOND);
  fitted['rice-echo'] = Number(chance.toFixed(3));
  console.log(
    `rice-echo: a chance of ${fitted['rice-echo']} gives ${(await rateWith(fitted['rice-echo'])).toFixed(1)}/s`,
  );
}

const text = `// Written by "npm run fit-presets". Do not edit it.

/** The cut-off of each PRESS preset's popularity, and the chance of an echo in rice-echo. */
export const FITTED = ${JSON.stringify(fitted)};
`;
writeFileSync(fullPath(OUT), await formatted(OUT, text));
