import { batonnet, folderWith, runTopology } from './cli.ts';

/** The tests of `limits`, which every runtime must pass. */
export function testLimits(test, flags) {
  const native = (limits, workload) => ({
    hardware: 'native',
    clients: { count: 1, connections: 8 },
    backends: { count: 1, limits },
    workload: { zipf: { files: 10 }, ...workload },
  });

  test('a host gets no more CPU time than its limit', async (t) => {
    const { points } = await runTopology(
      native({ cpu: 0.2, memory: '512MB' }, { duration: '2s' }),
      {},
      flags,
    );
    const [{ requests, throughput, errors, hosts }] = points;
    t.is(errors, 0);
    t.true(requests > 0);
    // The margin is for the moments around the measured time.
    const cores = hosts.find(({ name }) => name === 'backend1').cpuSeconds / (requests / throughput);
    t.true(cores < 0.26, `${cores} cores`);
  });

  test("a process that passes its host's memory limit is killed, and no other host's", async (t) => {
    const cwd = folderWith({ 'a.yaml': native({ memory: '200MB' }) });
    const hog = ['dd', 'if=/dev/zero', 'of=/dev/null', 'bs=300M', 'count=1'];
    const statusOn = async (host) =>
      (await batonnet(['exec', 'a.yaml', host, ...flags, '--', ...hog], { cwd })).status;
    t.deepEqual(await Promise.all(['backend1', 'client1'].map(statusOn)), [137, 0]);
  });
}
