import { readFileSync } from 'node:fs';

const { ava } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));

// These tests boot a kernel, so "npm test" leaves them out. The guest takes both cores.
export default { ...ava, files: ['test/system/netem/*.test.ts'], concurrency: 1, timeout: '15m' };
