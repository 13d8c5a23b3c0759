import test from 'ava';
import { buildExperiment } from '../../topologies/load.ts';
import { runUnderUml } from '../support/uml.ts';

// A kernel gives a controller to one version of cgroups only. "npm test" tries this machine's, and this is always v2.

(process.arch === 'x64' ? test : test.skip)(
  'limits hold under cgroups v2, or are refused with the remedy',
  async (t) => {
    const { topology } = buildExperiment({
      hardware: 'native',
      clients: { count: 1 },
      backends: { count: 1, limits: { cpu: 0.5, memory: '32MB' } },
    }).points[0];
    const { shared, ...allowed } = await runUnderUml(new URL('cgroups-guest.ts', import.meta.url), topology);
    for (const [name, result] of Object.entries(allowed)) {
      t.like(result, { limited: 137, unlimited: 0, left: [] }, name);
      const parent = name === 'atTheTop' ? '' : '/alone';
      t.regex(
        result.spun,
        new RegExp(`^/sys/fs/cgroup${parent}/batonnet\\.[^/]*\\n5000 10000\\n[^]*nr_throttled [1-9]`),
      );
    }
    t.regex(
      shared.refusal,
      /^Cannot set limits.cpu: other programs share[^]*systemd-run --scope -p Delegate=yes/,
    );
  },
);
