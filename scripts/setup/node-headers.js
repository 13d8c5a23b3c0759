// Where this Node's C headers are. Native packages are compiled against them.
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const PREFIX = dirname(dirname(process.execPath));
/** Node from nodejs.org has all its headers in the first. conda-forge's and Debian's have uv.h in the second. */
export const HEADER_FOLDERS = [join(PREFIX, 'include/node'), join(PREFIX, 'include')];

/** The folder that has a header, or undefined. */
export function findHeader(name) {
  return HEADER_FOLDERS.find((folder) => existsSync(join(folder, name)));
}

/** A distribution's own Node has its headers in another package. */
export function needsHeadersPackage() {
  return PREFIX === '/usr' && !findHeader('node_api.h');
}

/** The variables that make node-gyp use this Node's headers. Without them it would download some. */
export function headersEnvironment() {
  if (!findHeader('node_api.h')) return {};
  const variables = { npm_config_nodedir: PREFIX };
  const [own, shared] = HEADER_FOLDERS;
  if (findHeader('uv.h') !== own && PREFIX !== '/usr')
    variables.CPATH = [shared, process.env.CPATH].filter(Boolean).join(delimiter);
  return variables;
}
