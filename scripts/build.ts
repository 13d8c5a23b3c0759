import { HostError } from '../common/errors.ts';
import { buildFolder } from '../emulator/host/build.ts';

// A run builds by itself when it has to. This only does it ahead of time.
await buildFolder().catch((error: unknown) => {
  if (!(error instanceof HostError)) throw error;
  console.error(error.message);
  process.exitCode = error.exitStatus;
});
