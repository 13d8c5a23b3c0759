import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { ExitStatus, fileProblem, InputError } from '../common/errors.ts';
import { formatBytes } from '../common/numbers.ts';
import { suggest } from '../common/suggest.ts';
import { makeFolder } from '../reports/folder/make-folder.ts';
import { download } from '../traces/archive/download.ts';
import { ARCHIVE_TERMS, ARCHIVE_URL, archivedLogs, creditFor } from '../traces/archive/logs.ts';
import { isGzip } from '../traces/input/bytes.ts';
import { FETCHED_DIR, isFetched } from './parts/fetched-logs.ts';
import { print, printJson, tell, warn } from './parts/output.ts';
import { Progress } from './parts/progress.ts';

export interface FetchFlags {
  from?: string;
  json?: boolean;
}

/** `batonnet trace fetch`: downloads a public log, unless it is there already, and prints its path. */
export async function fetchLog(name: string, { from = ARCHIVE_URL, json }: FetchFlags): Promise<number> {
  if (!Object.hasOwn(archivedLogs, name))
    throw new InputError(`There is no log "${name}". ${suggest(name, Object.keys(archivedLogs))}`);
  const log = archivedLogs[name];
  const folder = folderAt(from);
  tell(`${log.about}. ${creditFor(log)}\n${ARCHIVE_TERMS}`);

  const progress = new Progress();
  for (const [file, bytes] of Object.entries(log.files)) {
    if (isFetched(file, bytes)) {
      progress.say(`${file} is there already.`);
      continue;
    }
    makeCacheFolder();
    const url = new URL(file, folder);
    progress.say(`Fetching ${url}, ${formatBytes(bytes)}.`);
    const onProgress = (count: number): void =>
      progress.show(count / bytes, `${formatBytes(count)} of ${file}`);
    await download({ url, path: join(FETCHED_DIR, file), bytes, onProgress }).finally(() => progress.hide());
  }
  const trace = join(FETCHED_DIR, log.pattern);
  const files = Object.keys(log.files).map((file) => join(FETCHED_DIR, file));
  for (const file of files.filter((one) => !isGzip(one)))
    warn(
      `${file} has the right size, but is no gzip file, so it is not the log. Delete it, and try another mirror.`,
    );
  if (json) printJson({ name, trace, files, credit: creditFor(log), terms: ARCHIVE_TERMS });
  else print(trace);
  return ExitStatus.done;
}

function folderAt(from: string): URL {
  const url = URL.canParse(from) ? new URL(from) : undefined;
  if (
    url === undefined ||
    !['http:', 'https:'].includes(url.protocol) ||
    url.username ||
    url.password ||
    url.search
  )
    throw new InputError(`--from needs the plain HTTP or HTTPS address of a folder, such as ${ARCHIVE_URL}`);
  url.pathname = url.pathname.replace(/\/?$/, '/');
  return url;
}

function makeCacheFolder(): void {
  try {
    makeFolder(FETCHED_DIR);
    accessSync(FETCHED_DIR, constants.W_OK);
  } catch (error) {
    throw new InputError(
      `Cannot write to ${FETCHED_DIR}: ${fileProblem(error)}. Set XDG_CACHE_HOME to a folder of your own.`,
    );
  }
}
