import { statSync } from 'node:fs';
import { extname, posix } from 'node:path';
import { targetNamed } from '../../protocol/documents.ts';
import { TARGET_URL_PREFIX } from '../../protocol/layout.ts';
import type { SiteDirs } from '../../protocol/site-dirs.ts';

/** Each type, and the endings of its files. */
export const MEDIA_TYPES = {
  'text/html': 'html htm',
  'text/plain': 'txt',
  'text/css': 'css',
  'text/javascript': 'js',
  'application/json': 'json',
  'image/png': 'png',
  'image/jpeg': 'jpg jpeg',
  'image/gif': 'gif',
  'image/svg+xml': 'svg',
};

const TYPE_BY_ENDING = new Map(
  Object.entries(MEDIA_TYPES).flatMap(([type, endings]) =>
    endings.split(' ').map((ending) => [`.${ending}`, type]),
  ),
);

export interface Document {
  path: string;
  sizeBytes: number;
}

/** The files that a back-end serves: the workload's, and its docroot. */
export class Site {
  readonly targets: string;
  readonly docroot: string;
  /** The files outside the workload that have been asked for, by their targets. */
  private readonly otherPaths = new Map<number, string>();

  constructor({ targets, docroot }: SiteDirs) {
    this.targets = targets;
    this.docroot = docroot;
  }

  /** Undefined if there is no such file. */
  find(url: string): Document | undefined {
    try {
      // From the root, so that no ".." can leave it.
      const name = posix.normalize(`/${decodeURIComponent(url.replace(/^https?:\/\/[^/]*|\?.*/g, ''))}`);
      const path = name.startsWith(TARGET_URL_PREFIX)
        ? this.targets + name.slice(TARGET_URL_PREFIX.length)
        : this.docroot + name;
      return documentAt(path) ?? documentAt(posix.join(path, 'index.html'));
    } catch {
      return undefined; // a malformed URL, or a path that we may not look at
    }
  }

  /** The same number as the file's plain URL has. */
  targetAt(path: string): number {
    if (!path.startsWith(this.docroot)) return targetNamed(path, this.targets);
    const target = targetNamed(path.slice(this.docroot.length), this.targets);
    this.otherPaths.set(target, path);
    return target;
  }

  /** The way back from `targetAt`. */
  pathOf(target: number): string {
    return this.otherPaths.get(target) ?? this.targets + target;
  }
}

export function mediaTypeOf({ path }: Document): string | undefined {
  return TYPE_BY_ENDING.get(extname(path).toLowerCase());
}

function documentAt(path: string): Document | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? { path, sizeBytes: stats.size } : undefined;
}
