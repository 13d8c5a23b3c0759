/** The files of a run whose front-end takes `pickMs` of real time for each request, and so has the same limit on any machine. */
export function withSlowFrontEnd(pickMs, workload, changes = {}) {
  const topology = {
    hardware: 'native',
    policy: { module: './slow.ts' },
    admission: 'none',
    backends: { count: 1, server: 'builtin' },
    workload: { zipf: { files: 1, size: '1KB' }, warmup: 0, ...workload },
    ...changes,
  };
  const policy = `export default () => ({
    pick() {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${pickMs});
      return 0;
    },
  });`;
  return { 'a.yaml': topology, 'slow.ts': policy };
}

/** Of a run that was offered `offered` requests, faster than its front-end could take them. */
export function assertRefusesSome(t, { status, stdout, stderr }, offered) {
  t.is(status, 0, stderr);
  const [{ requests, errors, errorCauses, fidelity }] = JSON.parse(stdout).points;
  t.deepEqual(Object.keys(errorCauses), ['ECONNREFUSED']);
  t.is(requests + errors, offered);
  t.true(requests > 1000);
  t.regex(
    fidelity.reasons.join(),
    /could not keep up, so frontend refused new connections\. Offer less load/,
  );
}
