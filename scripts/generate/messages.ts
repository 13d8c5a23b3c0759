import { promisify } from 'node:util';
import { pbjs, pbts } from 'protobufjs-cli';
import { type Files, fullPath } from './generator.ts';

const STEM = 'cluster/messages/messages';
const UNUSED_PARTS = ['create', 'verify', 'convert', 'delimited', 'typeurl'];
const FLAGS = [
  '--target=static-module',
  '--wrap=esm',
  '--lint= Generated from messages.proto by "npm run generate". Do not edit. ',
  // Only a field that is optional or in a oneof may be null.
  '--null-semantics',
  '--force-number',
  ...UNUSED_PARTS.map((part) => `--no-${part}`),
  fullPath(`${STEM}.proto`),
];

const compile = promisify(pbjs.main);
// pbts reads the types from the comments of the code.
const commented = await compile(FLAGS);

/** The codecs and types of messages.proto. */
export const files: Files = {
  [`${STEM}.generated.js`]: (await compile(['--no-comments', ...FLAGS]))!,
  [`${STEM}.generated.d.ts`]: (await promisify(pbts.process)(commented!, ['--no-comments']))!,
};
