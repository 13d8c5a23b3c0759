import test from 'ava';
import { existsSync, mkdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { batonnet, BIN, folderWith } from '../../support/cli.ts';
import { lacksCgroups, unless } from '../../support/lacks.ts';

unless(lacksCgroups(), test.serial)('a run that a CPU quota holds back is flagged for it', async (t) => {
  const isV1 = existsSync('/sys/fs/cgroup/cpu/cpu.cfs_quota_us');
  const cgroup = join('/sys/fs/cgroup', isV1 ? 'cpu' : '', `batonnet-test-${process.pid}`);
  if (!isV1) writeFileSync('/sys/fs/cgroup/cgroup.subtree_control', '+cpu');
  mkdirSync(cgroup);
  t.teardown(() => rmdirSync(cgroup));
  writeFileSync(join(cgroup, isV1 ? 'cpu.cfs_quota_us' : 'cpu.max'), '25000');
  const inside = ['sh', '-ec', `echo $$ > ${cgroup}/cgroup.procs; exec "$@"`, 'sh', process.execPath, BIN];
  const cwd = folderWith({
    'a.yaml': {
      hardware: 'native',
      clients: { count: 1, connections: 4 },
      backends: { count: 1, server: 'builtin' },
      workload: { zipf: { files: 1 }, duration: '1s' },
      figures: [],
    },
  });
  const { stdout } = await batonnet(['run', 'a.yaml', '--json'], { cwd, launcher: inside });
  t.regex(JSON.parse(stdout).points[0].fidelity.reasons.join(), /CPU quota of 0.25 cores/);
});
