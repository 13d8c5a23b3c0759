import { readFileSync } from 'node:fs';

const { ava } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));

// These tests take real time, and each needs the machine to itself, so "npm test" leaves them out.
export default { ...ava, files: ['test/system/live/*.test.ts'], concurrency: 1 };
