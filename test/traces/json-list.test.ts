import test from 'ava';
import { read, sizesOf } from '../support/logs.ts';

const request = (size) => ({
  tags: [{ note: 'a "],\\{ é' }],
  url: `/${size}`,
  method: 'GET',
  status: 200,
  size,
});
const requests = (length) => Array.from({ length }, (_, at) => request(at + 1));
const indented = (value) => JSON.stringify(value, null, 2);

test('JSON may be a list, inside an object or not, on one line or many, and of any length', async (t) => {
  // On one line, this is longer than a line may be.
  const list = requests(15_000);
  for (const text of [
    JSON.stringify(list),
    `\ufeff${indented(list).replaceAll('\n', '\r\n')}`,
    Buffer.from(JSON.stringify(list), 'utf16le'),
    JSON.stringify(list.slice(0, 9)) + JSON.stringify(list.slice(9)),
    `{"records":[\n${list.map((one) => JSON.stringify(one)).join(',\n')}\n]}`,
    list.map(indented).join('\n'),
    `${JSON.stringify({ records: list.slice(0, 9) })}\n${JSON.stringify({ records: list.slice(9) })}\n`,
    indented({ took: 3, failures: [1, 2], hits: { total: 9, hits: list.map((_source) => ({ _source })) } }),
  ]) {
    const log = await read(text);
    t.is(
      JSON.stringify([sizesOf(log), log.lines, log.warnings]),
      JSON.stringify([list.map(({ size }) => size), list.length, []]),
    );
  }
});

test("a list inside a request's own line is not the log", async (t) => {
  const lines = requests(2).map((one) => JSON.stringify({ events: [{ name: 'x' }], ...one }));
  t.deepEqual(sizesOf(await read(lines)), [1, 2]);
});

test('a list that is cut or damaged says so', async (t) => {
  const text = indented(requests(4));
  const cut = await read(text.slice(0, -20));
  t.deepEqual([sizesOf(cut), cut.malformed], [[1, 2, 3], 1]);
  t.regex(cut.warnings.join(), /ends before its JSON does.*1 malformed object \(object 4\)/);
  t.is((await read(text.replace('"size": 2', '"size" 2'))).malformed, 1);
  await t.throwsAsync(read(text.replace('"/2"', '"/2')), {
    message: /a.log:19 +The JSON has a quote that is not closed/,
  });
  await t.throwsAsync(read(`${text}]`), { message: /has a \] too many/ });
  t.is((await read(text.replace('GET', 'G€T'))).malformed, 1);
  await t.throwsAsync(read(`// Exported today\n${text}`), { message: /something stands before it/ });
  await t.throwsAsync(read('[]'), { message: /is empty/ });
});
