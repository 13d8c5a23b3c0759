import { readFileSync } from 'node:fs';

export default {
  ...JSON.parse(readFileSync('package.json', 'utf8')).ava,
  files: ['test/system/docker/*.ts'],
  // One file at a time, so that neither slows the other's clusters.
  concurrency: 1,
};
