import test from 'ava';
import { batonnet, folderWith } from '../support/cli.ts';

test("score sets the policy in place of a sweep's, and says so", async (t) => {
  const cwd = folderWith({
    'first.ts': 'export default () => ({ pick: (): number => 0 });',
    'a.yaml': {
      engine: 'simulate',
      workload: { zipf: {}, requests: 2000 },
      sweep: { policy: ['wrr', 'lb'] },
    },
  });
  const { status, stdout } = await batonnet(['score', 'first.ts', '--topology', 'a.yaml', '--json'], { cwd });
  const { score, trials, warnings } = JSON.parse(stdout);
  t.is(status, 0);
  t.true(score > 0 && score < 50);
  t.is(new Set(trials.map(({ ratio }) => ratio)).size, 1);
  t.regex(warnings.join('\n'), /This (replaces policy\.name|takes policy out of the sweep)/);
});
