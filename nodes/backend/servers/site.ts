import { statSync } from 'node:fs';
import { extname, posix } from 'node:path';
import { targetNamed } from '../../protocol/documents.ts';
import { TARGET_URL_PREFIX, TARGETS_DIR } from '../../protocol/layout.ts';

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
  constructor(readonly docroot: string) {}

  /** Undefined if there is no such file. */
  find(url: string): Document | undefined {
    try {
      // From the root, so that no ".." can leave it.
      const name = posix.normalize(`/${decodeURIComponent(url.replace(/^https?:\/\/[^/]*|\?.*/g, ''))}`);
      const path = name.startsWith(TARGET_URL_PREFIX)
        ? TARGETS_DIR + name.slice(TARGET_URL_PREFIX.length)
        : this.docroot + name;
      return documentAt(path) ?? documentAt(posix.join(path, 'index.html'));
    } catch {
      return undefined; // a malformed URL, or a path that we may not look at
    }
  }

  /** The same number as the file's plain URL has. */
  targetAt(path: string): number {
    return targetNamed(path.startsWith(this.docroot) ? path.slice(this.docroot.length) : path, TARGETS_DIR);
  }
}

export function mediaTypeOf({ path }: Document): string | undefined {
  return TYPE_BY_ENDING.get(extname(path).toLowerCase());
}

function documentAt(path: string): Document | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? { path, sizeBytes: stats.size } : undefined;
}
