import { jsonOf, printable } from '../../common/text.ts';

// Standard output carries the answer, and with --json nothing else. All other talk goes to standard error.

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(jsonOf(value));
}

export type Facts = [label: string, text: string][];

/** In two columns. */
export function printFacts(facts: Facts): void {
  const width = Math.max(...facts.map(([label]) => label.length));
  for (const [label, text] of facts)
    print(`${label.padEnd(width)}  ${text.replaceAll('\n', `\n${' '.repeat(width + 2)}`)}`);
}

export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** A warning always means: check this before you trust the result. */
export function warn(text: string): void {
  tell(`Warning: ${text}`);
}
