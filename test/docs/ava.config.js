import live from '../live/ava.config.js';

export default { ...live, files: ['test/docs/*.test.ts'] };
