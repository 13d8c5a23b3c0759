import { homedir } from 'node:os';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds package.json. */
export const PROJECT_DIR = fileURLToPath(new URL('../..', import.meta.url));

const manifest = JSON.parse(readFileSync(join(PROJECT_DIR, 'package.json'), 'utf8'));
export const VERSION: string = manifest.version;
/** Such as "20.19". */
export const LEAST_NODE: string = manifest.engines.node.replace('>=', '');

/** Where scripts/unpack.js puts programs. */
export const TOOLS_DIR = join(PROJECT_DIR, 'build/tools');

/** Where Batonnet keeps what it could make or fetch again. */
export const USER_CACHE_DIR = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'batonnet');
