import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { pack } from 'tar-stream';
import type { StagedFile } from '../runtime.ts';

/** Files as a tar stream, made as it is read, because a workload's may be many gigabytes. */
export function archiveOf(files: Iterable<StagedFile>): Readable {
  const archive = pack();
  async function fill(): Promise<void> {
    for (const { path, sizeBytes, content } of files) {
      // With one time for all, the engine's cache knows a file that has not changed.
      const entry = archive.entry({ name: path.replace(/^\//, ''), size: sizeBytes, mtime: new Date(0) });
      for (const bytes of content) if (!entry.write(bytes)) await once(entry, 'drain');
      await finished(entry.end());
    }
    archive.finalize();
  }
  fill().catch((error: Error) => archive.destroy(error));
  return archive;
}
