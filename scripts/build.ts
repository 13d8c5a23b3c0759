import { HostError } from '../common/errors.ts';
import { buildFolder } from '../emulator/machine/build.ts';

// A run builds by itself when it has to. This only does it ahead of time.
const onBuild = (): void => console.error('setup: compiling the programs that emulated hosts run');
await buildFolder(onBuild).catch((error: unknown) => {
  if (!(error instanceof HostError)) throw error;
  console.error(`setup: ${error.message}`);
  process.exitCode = error.exitStatus;
});
