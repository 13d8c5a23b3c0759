import { InputError } from '../../common/errors.ts';
import { chooseColumns } from './columns/choose.ts';
import { Sample } from './columns/column.ts';
import type { KnownDurations } from './columns/duration.ts';
import { Layout } from './columns/layout.ts';
import type { TextFormat } from './format.ts';
import { isEscaped } from './request.ts';

// A format string from Apache's LogFormat or nginx's log_format.

interface Field {
  /** As nginx would call it. Empty if we have no use for it. */
  name: string;
  /** The text between it and the next. */
  after: string;
  /** How many spaces a value has in it. */
  spaces: number;
}

const VARIABLE = /%%|%[<>!\d,]*(?:\{([^}]*)\})?[<>]?(\^..|[a-zA-Z])|\$(\{\w+\}|\w+)/g;
const APACHE_NAMES: Record<string, string> = {
  h: 'remote_host',
  a: 'remote_addr',
  t: 'time',
  v: 'server_name',
  V: 'http_host',
  s: 'status',
  r: 'request',
  m: 'request_method',
  U: 'uri',
  q: 'query_string',
  b: 'body_bytes_sent',
  B: 'body_bytes_sent',
  O: 'bytes_sent',
};
/** In nginx these are of the request, whatever they mean in a table. */
const NGINX_NAMES: Record<string, string> = {
  content_length: '',
  hostname: '',
  host: 'vhost',
  document_uri: 'uri',
};
/** The finest first. Apache's have no names but their own. */
const DURATIONS: KnownDurations = new Map([
  ['%D', 'microseconds'],
  ['%{us}T', 'microseconds'],
  ['%{ms}T', 'milliseconds'],
  ['request_time', 'seconds'],
  ['upstream_response_time', 'seconds'],
  ['%{s}T', 'seconds'],
  ['%T', 'seconds'],
]);
const SPACES: Record<string, number> = { time_local: 1, request: 2 };
/** With no text between them, a field ends where the next shows its own first character. */
const FIRST_CHARACTERS: Record<string, string> = {
  query_string: '?',
  is_args: '?',
  uri: '/',
  request_uri: '/',
};

export function isTemplate(format: string): boolean {
  return /[%$]/.test(format);
}

/** Throws if lines of this format could not be read. */
export function templateFormat(written: string): TextFormat {
  if (/^\s*log-format\b|%ci\b|%ST\b/.test(written))
    throw new InputError(
      "Only Apache's and nginx's format strings can be read, and this is HAProxy's. Write its fields as nginx's, such as $remote_addr, $status, $bytes_sent and $request.",
    );
  const { start, fields } = compile(Buffer.from(withoutDirective(written)).toString('latin1'));
  // Only the first of two fields with one name counts.
  const names = fields.map(({ name }, at) =>
    fields.findIndex((one) => one.name === name) === at ? name : '',
  );
  // The user has said what each field is, so their values are not weighed.
  const columns = new Sample([]).columnsOf(names);
  if (chooseColumns(columns) === undefined)
    throw new InputError('The format string has no URL. It needs %r, %U, $request, $request_uri or $uri.');
  return {
    names: ['custom'],
    takesColumns: true,
    open(file) {
      const choice = chooseColumns(columns, file.options.columns);
      if (choice === undefined) return undefined;
      // With no values to weigh, a name alone would raise them.
      choice.doubts.length = 0;
      const layout = new Layout(choice, file, DURATIONS).report();
      return (line) => {
        const cells = line.startsWith(start) ? scan(line, start.length, fields) : undefined;
        return cells && layout.read('custom', cells);
      };
    },
  };
}

/** Users copy the whole line from their server's configuration. */
function withoutDirective(written: string): string {
  const [, apache] = /^\s*(?:LogFormat|CustomLog\s+\S+)\s+"(.*)"[^"]*$/is.exec(written) ?? [];
  const [, nginx] = /^\s*log_format\s+\w+\s+(?:escape=\w+\s+)?(.*)/s.exec(written) ?? [];
  const pieces = [...(nginx ?? '').matchAll(/'([^']*)'|"((?:[^"\\]|\\.)*)"/g)].map(
    ([, one, two]) => one ?? two,
  );
  const format = apache ?? (pieces.length > 0 ? pieces.join('') : written.trim());
  return format.replaceAll('\\"', '"').replaceAll('\\t', '\t');
}

function compile(format: string): { start: string; fields: Field[] } {
  const fields: Field[] = [{ name: '', after: '', spaces: 0 }];
  let done = 0;
  for (const { 0: text, 1: argument, 2: letter, 3: variable, index } of format.matchAll(VARIABLE)) {
    const last = fields.at(-1)!;
    last.after += format.slice(done, index);
    done = index + text.length;
    if (text === '%%') {
      last.after += '%';
      continue;
    }
    const field = variable ? nginxField(variable.replace(/[{}]/g, '')) : apacheField(letter, argument);
    if (letter === 't' && argument === undefined) [last.after, field.after] = [`${last.after}[`, ']'];
    if (letter === 't' && argument !== undefined && last.name === 'time' && last.after.length < 2) {
      // A time in several pieces, such as a date, its milliseconds and its zone.
      last.spaces += field.spaces + spacesIn(last.after);
      last.after = '';
    } else if (last.after === '' && fields.length > 1 && !(field.name in FIRST_CHARACTERS)) {
      if (last.name !== 'is_args')
        throw new InputError(`The format string has nothing before ${text} that shows where it starts.`);
      fields[fields.length - 1] = field;
    } else fields.push(field);
  }
  fields.at(-1)!.after += format.slice(done);
  return { start: fields[0].after, fields: fields.slice(1) };
}

function nginxField(variable: string): Field {
  const name = Object.hasOwn(NGINX_NAMES, variable) ? NGINX_NAMES[variable] : variable;
  return { name, after: '', spaces: Object.hasOwn(SPACES, name) ? SPACES[name] : 0 };
}

function apacheField(letter: string, argument = ''): Field {
  if (letter === 'D' || letter === 'T')
    return nginxField(`%${argument && `{${argument.toLowerCase()}}`}${letter}`);
  const isHostHeader = letter === 'i' && argument.toLowerCase() === 'host';
  const field = nginxField(isHostHeader ? 'http_host' : (APACHE_NAMES[letter] ?? ''));
  return letter === 't' ? { ...field, spaces: spacesIn(argument) } : field;
}

function spacesIn(text: string): number {
  return text.split(' ').length - 1;
}

/** Undefined if the line lacks some of the text between the fields. */
function scan(line: string, from: number, fields: Field[]): string[] | undefined {
  const cells: string[] = [];
  let at = from;
  for (const [index, field] of fields.entries()) {
    const end = endOf(line, at, field, fields[index + 1]);
    if (end < 0) return undefined;
    cells.push(line.slice(at, end));
    at = end + field.after.length;
  }
  return cells;
}

function endOf(line: string, from: number, { after, spaces }: Field, next: Field | undefined): number {
  if (after === '') {
    if (next === undefined) return line.length;
    const marks = [FIRST_CHARACTERS[next.name], next.after[0]].map((mark) => line.indexOf(mark, from));
    return Math.min(...marks.filter((at) => at >= 0), line.length);
  }
  let start = from;
  if (after === ' ' && !line.startsWith('- ', from))
    for (let skipped = 0; skipped < spaces; skipped++) start = line.indexOf(' ', start) + 1 || line.length;
  let end = line.indexOf(after, start);
  // Lists of proxies and of upstreams are written as "a, b".
  while (end >= 0 && (after[0] === '"' ? isEscaped(line, end) : after[0] === ' ' && line[end - 1] === ','))
    end = line.indexOf(after, end + 1);
  return end;
}
