// Servers and proxies are declared in TypeScript, so this file loads only after set-up has installed tsx.
import { tsImport } from 'tsx/esm/api';

export const { EXTRA_PROGRAMS } = await tsImport('../../emulator/machine/extras.ts', import.meta.url);
