import { Presets, SingleBar } from 'cli-progress';
import { printable } from '../../common/text.ts';
import { tell } from './output.ts';

const STEPS = 1000;
/** A log file gets a line now and then in place of a bar. */
const LOG_PERIOD_MS = 10_000;

/** A progress bar on standard error, which other lines can be printed above. */
export class Progress {
  private bar: SingleBar | undefined;
  private loggedAtMs = Date.now();

  show(share: number, text: string): void {
    if (!process.stderr.isTTY) {
      if (Date.now() - this.loggedAtMs > LOG_PERIOD_MS) this.say(`${Math.floor(share * 100)}% ${text}`);
      return;
    }
    const payload = { text: printable(text) };
    if (this.bar === undefined) {
      // With `linewrap` the bar cuts its own line, and leaves the terminal's modes alone even if we are killed.
      const options = {
        format: '{bar} {percentage}% {text}',
        barsize: 24,
        clearOnComplete: true,
        linewrap: true,
      };
      this.bar = new SingleBar(options, Presets.shades_classic);
      this.bar.start(STEPS, 0, payload);
    }
    this.bar.update(Math.floor(share * STEPS), payload);
  }

  say(text: string): void {
    this.hide();
    this.loggedAtMs = Date.now();
    tell(text);
  }

  hide(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
