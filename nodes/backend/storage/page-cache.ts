import { closeSync, existsSync, fstatSync, openSync } from 'node:fs';
import type { Memory } from '../../../cluster/hardware/backend-machine.ts';
import { inWholePages, PAGE_BYTES } from '../../../cluster/hardware/paged-cache.ts';
import { must, SYS, syscall } from '../../native/sys.ts';
import type { Site } from '../servers/site.ts';

const PROT_READ = 1;
const MAP_SHARED = 1;

/** Linux's page cache, as a node's memory. It only looks: the server's own reads are what fill the cache and order it. */
export class PageCache implements Memory {
  askedPageBytes = 0;

  constructor(
    private readonly site: Site,
    private readonly onMiss: (sizeBytes: number) => void,
  ) {}

  lookUp(target: number): boolean {
    const { sizeBytes, isCached } = stateOf(this.site.pathOf(target));
    this.askedPageBytes += inWholePages(sizeBytes);
    if (!isCached) this.onMiss(inWholePages(sizeBytes));
    return isCached;
  }

  has(target: number): boolean {
    const path = this.site.pathOf(target);
    return existsSync(path) && stateOf(path).isCached;
  }

  add(): void {}
}

/** Asks mincore(2), which neither reads a page nor counts as a use. A page that is still being read is not cached. */
function stateOf(path: string): { sizeBytes: number; isCached: boolean } {
  const fd = openSync(path, 'r');
  const sizeBytes = fstatSync(fd).size;
  // The last bit of each says whether a page is there. A machine with larger pages leaves the rest as they are.
  const pages = new Uint8Array(inWholePages(sizeBytes) / PAGE_BYTES).fill(1);
  if (sizeBytes > 0) {
    const address = must('map a file', syscall(SYS.mmap, 0, sizeBytes, PROT_READ, MAP_SHARED, fd, 0));
    must('look into the page cache', syscall(SYS.mincore, address, sizeBytes, pages));
    syscall(SYS.munmap, address, sizeBytes);
  }
  closeSync(fd);
  return { sizeBytes, isCached: pages.every((page) => (page & 1) === 1) };
}
