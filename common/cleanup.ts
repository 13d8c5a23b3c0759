type Cleanup = () => Promise<void>;

const cleanups = new Set<Cleanup>();

/** Has something undone if the user interrupts. Returns the function that withdraws it. */
export function onInterrupt(cleanup: Cleanup): () => void {
  cleanups.add(cleanup);
  return () => void cleanups.delete(cleanup);
}

/** The newest first. */
export async function runCleanups(): Promise<void> {
  for (const cleanup of [...cleanups].reverse()) await cleanup();
}
