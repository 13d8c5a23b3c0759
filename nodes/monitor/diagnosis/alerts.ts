import { spawn } from 'node:child_process';
import type { StateChange } from '../../../cluster/counters/monitoring.ts';

const PATIENCE_SECONDS = 30;
const STDERR = 2;

/** Runs a user's command for each change of state, one at a time. Nothing that a packet holds becomes part of the command. */
export class Alerts {
  private readonly warnings: string[] = [];
  private readonly unwell = new Set<string>();
  private last = Promise.resolve();

  constructor(private readonly command: string | undefined) {}

  /** A server that starts out well raises none. */
  raise(change: StateChange): void {
    const wasUnwell = this.unwell.delete(change.server);
    if (change.state !== 'running') this.unwell.add(change.server);
    if (this.command !== undefined && (wasUnwell || change.state !== 'running'))
      this.last = this.last.then(() => this.run(change));
  }

  /** Settles with any warnings when all have run. */
  async done(): Promise<string[]> {
    await this.last;
    return [...new Set(this.warnings)];
  }

  private run(change: StateChange): Promise<void> {
    const { server, state, cause, seconds, evidence, doubt, remedy } = change;
    const variables = Object.entries({ server, state, cause, seconds, evidence, doubt, remedy }).map(
      ([name, value]) => [`BATONNET_${name.toUpperCase()}`, String(value ?? '')],
    );
    // In a group of its own, so that all of it can be ended. Standard output is kept for the report.
    const child = spawn('sh', ['-c', this.command!], {
      stdio: ['pipe', STDERR, STDERR],
      detached: true,
      env: { ...process.env, ...Object.fromEntries(variables) },
    });
    child.stdin!.on('error', () => {}).end(`${JSON.stringify(change)}\n`); // it need not read this
    const timer = setTimeout(() => process.kill(-child.pid!, 'SIGKILL'), 1000 * PATIENCE_SECONDS);
    return new Promise((resolve) => {
      const end = (problem: string | false): void => {
        clearTimeout(timer);
        if (problem) this.warnings.push(`The alert command ${problem}.`);
        resolve();
      };
      child.on('error', (error) => end(`could not start: ${error.message}`));
      child.on('exit', (status) =>
        end(
          status !== 0 &&
            (status === null
              ? `was killed. It may take ${PATIENCE_SECONDS} s at most`
              : `exited with status ${status}`),
        ),
      );
    });
  }
}
