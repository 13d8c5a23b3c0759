import type { CoreClaim } from '../cluster/job/job.ts';

interface Wish {
  place: number;
  count: number;
  grant(cores: number[]): void;
}

/** The cores that emulated points share. No core is held twice, and no point passes an earlier one that waits. */
export class CorePool {
  private readonly free: number[];
  private readonly wishes: Wish[] = [];
  private places = 0;

  constructor(
    private readonly cores: number[],
    private readonly sharing: Pick<CoreClaim, 'fairShare' | 'isFixed'>,
  ) {
    this.free = [...cores];
  }

  /** Runs `work` once a core is free, which it then holds. So what it does to prepare disturbs no other point. */
  async withClaim<Result>(work: (claim: CoreClaim) => Promise<Result>): Promise<Result> {
    const place = this.places++;
    let held: number[] = [];
    const take = async (count: number): Promise<number[]> => {
      const granted = new Promise<number[]>((grant) =>
        this.wishes.push({ place, count: Math.min(count, this.cores.length), grant }),
      );
      this.giveBack(held.splice(0));
      held = await granted;
      return [...held];
    };
    await take(1);
    try {
      return await work({ total: this.cores.length, ...this.sharing, take });
    } finally {
      this.giveBack(held);
    }
  }

  private giveBack(cores: number[]): void {
    const { free, wishes } = this;
    free.unshift(...cores);
    wishes.sort((one, other) => one.place - other.place);
    while (wishes.length > 0 && wishes[0].count <= free.length) {
      const { count, grant } = wishes.shift()!;
      grant(free.splice(0, count));
    }
  }
}
