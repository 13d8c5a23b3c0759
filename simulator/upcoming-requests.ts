import { lengthOf, targetAt, type Workload } from '../traces/workload.ts';

const BLOCK_LENGTH = 256;

interface Request {
  /** Its place in the workload. */
  readonly index: number;
  target: number;
  sizeBytes: number;
}

/**
 * Reads a workload a block at a time. Each size is at a random place in a large array. Read one by one, each is a wait
 * for main memory, and in a loop those waits overlap.
 */
export class UpcomingRequests {
  /** The block has the requests from `first` to just before `end`. */
  private first = 0;
  private end = 0;
  private readonly targets = new Array<number>(BLOCK_LENGTH).fill(0);
  private readonly sizes = new Array<number>(BLOCK_LENGTH).fill(0);

  constructor(private readonly workload: Workload) {}

  /** Fills in the target and the size of the request with this index. */
  read(request: Request): void {
    const { index } = request;
    if (index >= this.end) this.readBlockFrom(index);
    if (index < this.first) return this.readAlone(request);
    request.target = this.targets[index - this.first];
    request.sizeBytes = this.sizes[index - this.first];
  }

  private readAlone(request: Request): void {
    request.target = compact(targetAt(this.workload, request.index));
    request.sizeBytes = compact(this.workload.sizes[request.target]);
  }

  private readBlockFrom(first: number): void {
    const { workload, targets, sizes } = this;
    const length = Math.min(BLOCK_LENGTH, lengthOf(workload) - first);
    for (let at = 0; at < length; at++) targets[at] = compact(targetAt(workload, first + at));
    for (let at = 0; at < length; at++) sizes[at] = compact(workload.sizes[targets[at]]);
    this.first = first;
    this.end = first + length;
  }
}

/** The same number, as a 32-bit integer if it fits. V8 keeps those inside an object, and others in a box beside it. */
function compact(number: number): number {
  return (number | 0) === number ? number | 0 : number;
}
