import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { PROJECT, start } from '../support/cli.ts';

// What a user of Batonnet does and sees. record.ts does each with a release, and the tests do it again with this checkout.

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** A user's folder, with copies of what some folders hold, and with a checkout installed as `batonnet`. */
export class User {
  constructor(cwd, checkout, sources, env = {}) {
    for (const source of sources) cpSync(source, cwd, { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(checkout, join(cwd, 'node_modules/batonnet'));
    const PATH = [join(checkout, 'bin'), join(PROJECT, 'node_modules/.bin'), process.env.PATH].join(':');
    this.cwd = cwd;
    this.env = { ...process.env, ...env, PATH };
  }

  start(line) {
    return start([`exec ${line}`], { launcher: ['sh', '-c'], cwd: this.cwd, env: this.env });
  }

  /** Gives what a command prints. Throws if it fails. */
  async run(line) {
    const { status, stdout, stderr } = await this.start(line).done;
    if (status !== 0) throw new Error(`"${line}" exited with ${status}:\n${stderr}`);
    return stdout;
  }

  async json(line) {
    return JSON.parse(await this.run(line));
  }

  topologyFiles() {
    return readdirSync(join(this.cwd, 'topologies')).map((name) => `topologies/${name}`);
  }

  /** By file: what the library resolves each topology to. */
  async resolved() {
    const script = `import { loadExperiment } from "batonnet";
      const load = (file) => [file, { ...loadExperiment(file), warnings: undefined }];
      console.log(JSON.stringify(Object.fromEntries(process.argv.slice(1).map(load))));`;
    const printed = await this.run(
      `node --input-type=module -e '${script}' ${this.topologyFiles().join(' ')}`,
    );
    return JSON.parse(printed.replaceAll(this.cwd, '.'));
  }

  /** Each verb and flag that --help lists, such as "trace stats --format <>". */
  async usage(command = 'batonnet') {
    const [options, verbs = ''] = (await this.run(`${command} --help`)).split('\nCommands:\n');
    const found = [command];
    for (const [, short, long, value] of options.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm))
      for (const flag of short ? [short, long] : [long])
        found.push(`${command} ${flag}${value ? ' <>' : ''}`);
    for (const [verb] of verbs.matchAll(/(?<=^ {2})(?!help)\w[\w-]*/gm))
      found.push(...(await this.usage(`${command} ${verb}`)));
    return found;
  }

  /** The type of each of the live view's routes, and the first event of its stream. */
  async liveView() {
    const { child, done } = this.start('batonnet run small.yaml --set workload.duration=60s --live');
    try {
      const url = await new Promise((resolve, reject) => {
        child.stderr.on('data', (bytes) => {
          for (const [found] of String(bytes).matchAll(/http:\/\/127\.0\.0\.1:\d+/g)) resolve(found);
        });
        done.then(({ stderr }) => reject(new Error(`No live view was served:\n${stderr}`)));
      });
      const view = { routes: {} };
      for (const route of ['/', '/live.js', '/events']) {
        const { status, headers, body } = await fetch(url + route);
        view.routes[route] = [status, headers.get('content-type')];
        let text = '';
        for await (const bytes of body) if ((text += Buffer.from(bytes)).includes('\n\n')) break;
        if (text.startsWith('data: ')) view.event = JSON.parse(text.split('\n')[0].slice('data: '.length));
      }
      return view;
    } finally {
      child.kill('SIGINT');
      await done;
    }
  }

  /** The names in a report's folder, and the columns of its CSV. */
  reportIn(folder) {
    const files = readdirSync(join(this.cwd, folder), { recursive: true }).filter(
      (name) => !/^captures/.test(name),
    );
    const csv = join(this.cwd, folder, 'results.csv');
    return {
      files: files.sort(),
      columns: existsSync(csv) ? readFileSync(csv, 'utf8').split('\n')[0].split(',') : [],
    };
  }

  /** Compiles as a strict user would. Gives the errors, and each field of the library's types, such as "Results.name". */
  compile(files) {
    const options = {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: [],
      noEmit: true,
      skipLibCheck: true,
    };
    const program = ts.createProgram(
      files.map((file) => join(this.cwd, file)),
      options,
    );
    const errors = ts
      .getPreEmitDiagnostics(program)
      .map(
        ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
      );
    const checker = program.getTypeChecker();
    const { moduleSpecifier } = program
      .getSourceFile(join(this.cwd, files[0]))
      .statements.find(ts.isImportDeclaration);
    const fields = checker
      .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
      .flatMap((symbol) => {
        const declared = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        return fieldsOfType(checker, checker.getDeclaredTypeOfSymbol(declared), symbol.name, []);
      });
    return { errors, fields: [...new Set(fields)] };
  }
}

/** The fields of a list's items and of a callback's arguments count too. `outer` ends a type that holds itself. */
function fieldsOfType(checker, type, path, outer) {
  if (outer.includes(type)) return [path];
  const within = (inner, name) => fieldsOfType(checker, inner, path + name, [...outer, type]);
  if (type.isUnion()) return type.types.flatMap((one) => within(one, ''));
  if (checker.isArrayLikeType(type) && type.getNumberIndexType())
    return within(type.getNumberIndexType(), '[]');
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [path];
  const parameters = type.getCallSignatures().flatMap((signature) => signature.parameters);
  return [
    path,
    ...type.getProperties().flatMap((field) => within(checker.getTypeOfSymbol(field), `.${field.name}`)),
    ...parameters.flatMap((parameter, place) => within(checker.getTypeOfSymbol(parameter), `(${place})`)),
  ];
}
