import live from '../live/ava.config.js';

export default { ...live, files: ['test/system/docs/*.test.ts'] };
