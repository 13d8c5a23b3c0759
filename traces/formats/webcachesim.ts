import { type LineParser, objectEntry, type TextFormat } from './format.ts';

/** Time, id and size. LRB's traces add features after them. */
const TIME_ID_SIZE = /^[ \t]*(\d+(?:\.\d+)?)[ \t]+(\w+)[ \t]+(\d+)(?:[ \t]+\d+)*[ \t]*$/;
const ONE_WORD = /^[ \t]*([\w/][^ \t,;|]*)[ \t]*$/;

export const webcachesim = plainTrace('webcachesim', (line) => {
  const fields = TIME_ID_SIZE.exec(line);
  return fields ? objectEntry('webcachesim', fields[2], Number(fields[3]), fields[1]) : undefined;
});

/** libCacheSim's text format: one id, or one URL, on each line. */
export const idList = plainTrace('ids', (line) => {
  const fields = ONE_WORD.exec(line);
  return fields ? objectEntry('ids', fields[1], 0, '') : undefined;
});

/** Such a file has nothing to show its format by, except that most of its lines fit. */
function plainTrace(name: string, parse: LineParser): TextFormat {
  return {
    names: [name],
    isWholeFile: true,
    open({ sample, options }) {
      const lines = sample.filter((line) => /^[ \t]*[^ \t#]/.test(line));
      const fitting = lines.filter((line) => parse(line)).length;
      return options.format === name || 2 * fitting > lines.length ? parse : undefined;
    },
  };
}
