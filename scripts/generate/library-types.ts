import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { type Files, fullPath, headerFor } from './generator.ts';

// The types of index.ts in one file. Users' compilers would check any source that it led to, with their own settings.

const bundle = await rollup({
  input: fullPath('index.ts'),
  external: /^node:|\.cjs$/,
  treeshake: { moduleSideEffects: false },
  plugins: [dts({ tsconfig: fullPath('tsconfig.json') })],
});
const [{ code, imports }] = (await bundle.generate({})).output;
await bundle.close();
if (imports.length > 0) throw new Error(`The library's types need ${imports}, whose types users may lack.`);

export const files: Files = {
  'entry.generated.d.ts': `${headerFor('index.ts')}/* eslint-disable @typescript-eslint/no-unused-vars */\n${code}`,
};
