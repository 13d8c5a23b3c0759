import test from 'ava';
import { failureIn } from '../../../emulator/runtimes/docker/progress.ts';

test("a pull's failure is found in errorDetail, and in an old engine's error", (t) => {
  t.is(failureIn([{}, { errorDetail: { message: 'no such image' } }]), 'no such image');
  t.is(failureIn([{}, { error: 'no such image' }]), 'no such image');
  t.is(failureIn([{ stream: 'Successfully built\n' }]), undefined);
});

test("a build's failure is told in the last step's own words", (t) => {
  const log = [
    'Step 1/2 : RUN true\n',
    'fine\n',
    'Step 2/2 : RUN cc\n',
    ' ---> Running in 1a\n',
    'cc: not found\n',
  ];
  const events = [
    ...log.map((stream) => ({ stream })),
    { errorDetail: { code: 127, message: 'non-zero code' } },
  ];
  t.is(failureIn(events), 'cc: not found');
});
