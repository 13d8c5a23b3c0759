export interface Work<Result> {
  /** It runs beside works of its own kind only. */
  kind: string;
  /** How many of them may run at once. */
  lanes: number;
  run(signal: AbortSignal): Promise<Result>;
}

/**
 * Runs works side by side, and hands their results over in the order of the list. If one fails, those
 * before it still finish and those after it are stopped, so the outcome is what one lane would have given.
 */
export async function runInOrder<Result>(
  works: Work<Result>[],
  onResult: (result: Result) => void,
): Promise<void> {
  const running = new Map<number, { done: Promise<void>; stopper: AbortController }>();
  const finished = new Map<number, Result>();
  let next = 0;
  let failure: { index: number; error: unknown } | undefined;

  function finish(index: number, result: Result): void {
    finished.set(index, result);
    for (; finished.has(next); next++) {
      const due = finished.get(next)!;
      finished.delete(next);
      onResult(due);
    }
  }

  function fail(index: number, error: unknown): void {
    if (index < (failure?.index ?? Infinity)) failure = { index, error };
    for (const [later, { stopper }] of running) if (later > index) stopper.abort();
  }

  async function untilFewerThan(count: number): Promise<void> {
    while (running.size >= count) await Promise.race([...running.values()].map(({ done }) => done));
  }

  for (const [index, { kind, lanes, run }] of works.entries()) {
    await untilFewerThan(kind === works[index - 1]?.kind ? lanes : 1);
    if (failure) break;
    const stopper = new AbortController();
    const done = run(stopper.signal)
      .then((result) => finish(index, result))
      .catch((error) => fail(index, error))
      .finally(() => running.delete(index));
    running.set(index, { done, stopper });
  }
  await untilFewerThan(1);
  if (failure) throw failure.error;
}
