import { formatNumber, ratio } from '../common/numbers.ts';
import type { Measurement } from '../reports/results.ts';
import { checkEmulation, withCluster } from './cluster.ts';
import type { Engine, Job, JobOptions } from './engine.ts';
import { type Doubt, doubtsAbout } from './fidelity.ts';
import { measurementOf } from './measurement.ts';
import { replay } from './replay.ts';
import { runtimes } from './runtimes/registry.ts';
import { stageWorkload, targetsToStage } from './staging.ts';

/** `slowdown: auto` goes no further. Beyond this, the user should choose to wait so long. */
const MOST_AUTO_SLOWDOWN = 64;
/** How long an attempt runs, in real time, before it may be given up. */
const PATIENCE_SECONDS = 1.9;

/** `engine: emulate`: real packets and real servers. */
export const emulate: Engine = {
  check({ topology, workload, plan }) {
    checkEmulation(topology);
    targetsToStage(workload, plan);
  },

  async run(job, options) {
    const { slowdown: asked, hardware } = job.topology;
    const isAuto = asked === 'auto' && hardware.costs !== undefined;
    for (let slowdown = asked === 'auto' ? 1 : asked; ;) {
      const mayRetry = isAuto && slowdown < MOST_AUTO_SLOWDOWN;
      const { measurement, curable } = await attempt(job, slowdown, mayRetry, options);
      if (curable.length > 0 && !mayRetry && hardware.costs) {
        const remedy = ` Set slowdown above ${slowdown}${isAuto ? '' : ', or to auto'}.`;
        const { reasons } = measurement.fidelity;
        reasons[reasons.indexOf(curable[0].reason)] += remedy;
      }
      if (!mayRetry || curable.length === 0) return measurement;
      slowdown = Math.min(
        MOST_AUTO_SLOWDOWN,
        Math.ceil(slowdown * Math.max(...curable.map(({ slowBy }) => slowBy!))),
      );
      options.onNote(`${curable[0].reason} Starting again with slowdown ${slowdown}.`);
    }
  },
};

interface Attempt {
  measurement: Measurement;
  /** The doubts that a slower run would remove. */
  curable: Doubt[];
}

function attempt(
  { topology, workload, plan }: Job,
  slowdown: number,
  mayGiveUp: boolean,
  options: JobOptions,
): Promise<Attempt> {
  options.onProgress(0, 'building the cluster');
  return withCluster(topology, slowdown, runtimes[options.runtime], async (cluster) => {
    stageWorkload(cluster.sandbox, workload, plan);
    const replayed = await replay(cluster, plan, (share, soFar) => {
      const rate = formatNumber(ratio(soFar.total('ended'), soFar.spanMs / 1000));
      options.onProgress(share, `${rate} req/s${slowdown > 1 ? `, slowdown ${slowdown}` : ''}`);
      return (
        mayGiveUp && soFar.realSeconds > PATIENCE_SECONDS && doubtsAbout(soFar, topology).some(isCurable)
      );
    });
    const doubts = doubtsAbout(replayed.observation, topology);
    return {
      measurement: measurementOf(replayed, topology, cluster.shaper, doubts),
      curable: doubts.filter(isCurable),
    };
  });
}

function isCurable({ slowBy }: Doubt): boolean {
  return slowBy !== undefined;
}
