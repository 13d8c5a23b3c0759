import { SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';

// Zod would compile a parser for each schema, which costs more than it saves. This way sets it without loading it.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });

/** The bundle's entry. `filename` is its name in stack traces. */
export async function start(filename: string, sourceMap: Uint8Array): Promise<void> {
  // Only a crash shows a stack trace, so only a crash pays for reading the map.
  process.on('uncaughtExceptionMonitor', (thrown) => {
    const map = new SourceMap(JSON.parse(new TextDecoder().decode(sourceMap)));
    const seen = new Set<Error>();
    for (let error: unknown = thrown; error instanceof Error && !seen.has(error); error = error.cause) {
      seen.add(error);
      error.stack &&= inSources(error.stack, filename, map);
    }
  });
  await import('../main.ts');
}

export async function rehearse(): Promise<void> {
  await (await import('./rehearse.ts')).rehearse();
}

/** A stack trace with the sources' files and lines in place of the bundle's. */
function inSources(stack: string, filename: string, map: SourceMap): string {
  const [first, ...rest] = stack.split(filename);
  const frames = rest.map((text) => {
    const [, line, column, after] = /^:(\d+):(\d+)(.*)$/s.exec(text) ?? [];
    if (line === undefined) return filename + text;
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry)) return filename + text;
    const source = resolve(dirname(filename), decodeURI(entry.originalSource));
    return `${source}:${entry.originalLine + 1}:${entry.originalColumn + 1}${after}`;
  });
  return first + frames.join('');
}
