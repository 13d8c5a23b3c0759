import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const MANIFEST = 'package.json';

/** With no bytes, the file was looked for and was not there. */
export type Input = [path: string, bytes: Buffer | undefined];

/** Records the files that a build depends on. Each is read once. */
export class Inputs {
  private readonly files = new Map<string, Buffer | undefined>();
  private readonly folders = new Set<string>();

  get all(): Input[] {
    return [...this.files];
  }

  read(path: string): Buffer {
    const bytes = this.files.get(path) ?? readFileSync(path);
    this.files.set(path, bytes);
    return bytes;
  }

  /** A manifest says which of a package's files an import means. */
  readPackageOf(path: string): void {
    const folder = dirname(path);
    if (this.folders.has(folder)) return;
    this.folders.add(folder);
    if (existsSync(join(folder, MANIFEST))) this.readDependenciesOf(folder);
    else this.readPackageOf(folder);
  }

  /** Along the way by which Node finds them, as a nearer copy or a changed link leaves the old files as they were. */
  private readDependenciesOf(folder: string): void {
    const manifest = join(folder, MANIFEST);
    const { dependencies = {} } = JSON.parse(this.read(manifest).toString());
    for (const name of Object.keys(dependencies))
      for (const place of createRequire(manifest).resolve.paths(name) ?? []) {
        const path = join(place, name, MANIFEST);
        if (existsSync(path)) {
          this.read(path);
          break;
        }
        this.files.set(path, undefined);
      }
  }
}
