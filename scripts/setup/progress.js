// All that set-up prints. It goes to standard error, to leave standard output to whatever runs next.

const ON_TERMINAL = Boolean(process.stderr.isTTY) && process.env.TERM !== 'dumb';
const REDRAW_MS = 250;
/** A log cannot be redrawn, so it gets a line only now and then. */
const LOG_EVERY_MS = 30_000;
const ERASE_LINE = '\r\x1b[K';

export function say(text) {
  console.error(`setup: ${text}`);
}

/** For a step that has failed for good: what its program printed, and then what that means. */
export function sayFailure(output, text) {
  if (output.trim() !== '') console.error(output.trimEnd());
  say(text);
}

/** Shows that a step is alive, under the line that names it. On a terminal, `end` leaves nothing of it. */
export function showProgress() {
  const startedMs = Date.now();
  let detail = 'working';
  const text = () => `       ${detail}, ${Math.round((Date.now() - startedMs) / 1000)} s`;
  // A line that wrapped could not be erased.
  const redraw = () => process.stderr.write(ERASE_LINE + text().slice(0, (process.stderr.columns || 80) - 1));
  const timer = ON_TERMINAL
    ? setInterval(redraw, REDRAW_MS)
    : setInterval(() => console.error(text()), LOG_EVERY_MS);
  if (ON_TERMINAL) redraw();
  return {
    update(newDetail) {
      detail = newDetail;
    },
    end() {
      clearInterval(timer);
      if (ON_TERMINAL) process.stderr.write(ERASE_LINE);
    },
  };
}
