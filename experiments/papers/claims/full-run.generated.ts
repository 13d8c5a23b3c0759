import type { Recorded } from '../reproduction.ts';

export const FULL_RUN: Record<string, Recorded> = {};
