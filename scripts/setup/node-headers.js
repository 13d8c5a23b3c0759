// Where this Node's C headers are. Native packages are compiled against them.
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const PREFIX = dirname(dirname(process.execPath));
const hasHeader = (path) => existsSync(join(PREFIX, 'include', path));

/** A distribution's own Node has its headers in another package. */
export function needsHeadersPackage() {
  return PREFIX === '/usr' && !hasHeader('node/node_api.h');
}

/** The variables that make node-gyp use this Node's headers. Without them it would download some. */
export function headersEnvironment() {
  if (!hasHeader('node/node_api.h')) return {};
  const variables = { npm_config_nodedir: PREFIX };
  // conda-forge's Node shares libuv with other programs, so uv.h is one folder up from the rest.
  if (!hasHeader('node/uv.h') && PREFIX !== '/usr')
    variables.CPATH = [join(PREFIX, 'include'), process.env.CPATH].filter(Boolean).join(delimiter);
  return variables;
}
