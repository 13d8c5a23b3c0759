import { enma } from './enma.ts';
import { hashRouting } from './hash-routing.ts';
import { lard } from './lard.ts';
import type { Paper } from './paper.ts';
import { phttp } from './phttp.ts';
import { press } from './press.ts';

export const papers: Record<string, Paper> = { lard, press, phttp, 'hash-routing': hashRouting, enma };
