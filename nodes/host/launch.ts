import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

// `node launch.cjs NAME` runs a bundled node program from its bytecode, so that no host has to compile it.
// `node launch.cjs --compile` writes the bytecode of them all. Only the same Node with the same flags will accept it.

const [, self, name] = process.argv;
const folder = dirname(self);

if (name === '--compile') void compileAll();
else run(join(folder, `${name}.js`));

/** bundle.ts has made each program a function. */
function run(filename: string): void {
  const cachedData = readFileSync(bytecodeFile(filename));
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  script.runInThisContext()(require, pathToFileURL(filename).href);
}

async function compileAll(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  for (const file of readdirSync(folder).filter((file) => file.endsWith('.js'))) {
    const filename = join(folder, file);
    // By itself, V8 would compile each function only at its first call.
    setFlagsFromString('--no-lazy');
    const script = new Script(readFileSync(filename, 'utf8'), { filename });
    setFlagsFromString('--lazy');
    writeFileSync(bytecodeFile(filename), script.createCachedData());
  }
}

function bytecodeFile(filename: string): string {
  return filename.replace(/js$/, 'bytecode');
}
