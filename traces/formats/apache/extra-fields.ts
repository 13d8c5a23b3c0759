import { isRequestLine } from '../columns/values.ts';
import { isEnvoyLine } from '../envoy.ts';
import { CUT, type FileContext, type LineParser } from '../format.ts';
import { clientOf, parseRequestLine, siteOf, splitUrl } from '../request.ts';
import { isS3Line } from '../s3.ts';
import { aroundTime, fieldsIn, formatOf, whoIn } from './fields.ts';
import { type Line, type Places, placesIn } from './places.ts';

// Reads the lines of a Common or Combined log that has more fields among its own.

const MOST_FIELDS = 60;
/** A client's address, and then only the fields that the two formats have. */
const NO_EXTRAS = /^[\d.:a-f]+ - - \[[^\]]*\] "[^"]*" \d{3} (?:\d+|-)(?: "(?:-|https?:[^"]*)" "[^"]*")?$/;
/** Before the request, it shows that another line has run into this one. */
const SECOND_TIME = /\d\d\/\w{3}\/\d{4}:/;

/** One for each arrangement of fields that the first lines have, unless the format's own rules read it. */
export function extraFieldsParsers(file: FileContext): LineParser[] {
  const texts = file.layers().map((layers) => layers.at(-1)!);
  if (texts.every((text) => NO_EXTRAS.test(text))) return [];
  return [...byPlaceOfRequest(texts)].flatMap(([request, lines]) => {
    const places = placesIn(lines, request, file);
    if (places === undefined) return [];
    const isUsual =
      places.size === 2 && (places.client ?? places.site) === undefined && lines[0].start !== '';
    const endsInSize = lines.some(({ after }) => after.length === places.size + 1);
    return isUsual ? [] : parserFor(places, endsInSize);
  });
}

function byPlaceOfRequest(texts: string[]): Map<number, Line[]> {
  const groups = new Map<number, Line[]>();
  for (const text of texts) {
    const parts = aroundTime(text);
    if (parts === undefined || text[0] === '{' || isEnvoyLine(text) || isS3Line(text)) continue;
    const after = fieldsIn(text, parts.restAt, MOST_FIELDS);
    const place = after.findIndex(({ value, isQuoted }) => isQuoted && isRequestLine(value));
    if (place < 0 || after.slice(0, place).some(({ value }) => SECOND_TIME.test(value))) continue;
    if (!groups.has(place)) groups.set(place, []);
    groups.get(place)!.push({ start: parts.start, before: fieldsIn(parts.start, 0, MOST_FIELDS), after });
  }
  return groups;
}

function parserFor(places: Places, endsInSize: boolean): LineParser {
  const { request, status, size, client = 0, site = 0 } = places;
  // The field after the size shows whether there is a referrer.
  const wanted = Math.max(size + 1, client, site) + 1;
  return (line, isCut) => {
    const parts = aroundTime(line);
    if (parts === undefined) return undefined;
    const { start, time, restAt } = parts;
    const after = fieldsIn(line, restAt, wanted);
    if (after.length <= size || !after[request].isQuoted) return undefined;
    if (!/^(\d{3}|-)$/.test(after[status].value) || !/^(\d+|-)$/.test(after[size].value)) return undefined;
    // If the line ends in its size and others do not, some digits may be missing.
    const mayLackDigits = !endsInSize && after.length === size + 1 && line.endsWith(after[size].value);
    if (isCut && (mayLackDigits || after.length <= site)) return CUT;

    const before = client < 0 || site < 0 ? fieldsIn(start, 0, MOST_FIELDS) : [];
    const valueAt = (place: number): string => (place < 0 ? before.at(place) : after[place])?.value ?? '';
    const who = whoIn(start);
    if (places.client !== undefined) who.client = clientOf(valueAt(client));
    if (places.isSiteInUrl) who.site = splitUrl(valueAt(site))?.site ?? '';
    // A line in another format may have its referrer or its agent there.
    else if (places.site !== undefined) who.site = /[ /]/.test(valueAt(site)) ? '' : siteOf(valueAt(site));
    const { method, url } = parseRequestLine(after[request].value);
    return {
      format: formatOf(who.site, after[size + 1]?.isQuoted === true),
      method,
      url,
      status: Number(after[status].value) || 0,
      sizeBytes: Number(after[size].value) || 0,
      time,
      client: who.client,
      site: who.site,
    };
  };
}
