import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds package.json. */
export const PROJECT_DIR = fileURLToPath(new URL('../..', import.meta.url));
/** Where unpack.js puts programs. */
export const TOOLS_DIR = join(PROJECT_DIR, 'build/tools');

/** Exit statuses, as in common/errors.ts, which cannot be loaded before packages are installed. */
export const BAD_INPUT = 2;
export const HOST_LACKS = 3;
