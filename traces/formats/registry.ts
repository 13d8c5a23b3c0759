import { combined, common } from './apache.ts';
import type { LogFormat } from './format.ts';

/** The log formats that are recognised. No line fits more than one. */
export const logFormats: LogFormat[] = [combined, common];
