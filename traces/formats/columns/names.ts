import { ELSEWHERE, INBOUND, type NamedRole, OBJECT_NAMES, OUTBOUND, VOCABULARIES } from './vocabulary.ts';

// What a column's name says of its role.

export interface Naming {
  /** `usual`: logs are known to use this name. `hint`: a word in it fits. `against`: a word in it means something else. */
  grade: 'usual' | 'hint' | 'silent' | 'against';
  /** The usual name that it is, or ends with, as `properties.requestUri` ends with `requesturi`. */
  usual?: string;
  /** Whether it is the usual name and no more. */
  isWhole?: boolean;
  /** Lower is better. */
  rank: number;
}

const RULES = Object.fromEntries(
  Object.entries(VOCABULARIES).map(([role, { usual, hints, against }]) => [
    role,
    {
      usual: usual.split(/\s+/),
      hints: anyOf(hints),
      against: anyOf(against === '' ? ELSEWHERE : `${ELSEWHERE}|${against}`),
    },
  ]),
) as Record<NamedRole, { usual: string[]; hints: RegExp; against: RegExp }>;
const IS_INBOUND = anyOf(INBOUND);
const IS_OUTBOUND = anyOf(OUTBOUND);

export const NAMED_ROLES = Object.keys(VOCABULARIES) as NamedRole[];
export const OTHER_UNIT = /(^|[^a-z])([kmg]i?b|kilobytes|megabytes)([^a-z]|$)/i;

const HINT: Naming = { grade: 'hint', rank: 1000 };
const SILENT: Naming = { grade: 'silent', rank: 2000 };
const AGAINST: Naming = { grade: 'against', rank: 3000 };
/** No real name is longer, and a line of data may be tried as a header. */
const LONGEST_NAME = 500;

/** A column's name, taken apart. */
export class Name {
  /** "Size (bytes)" is "size", but "cs(Host)" is "cshost". */
  readonly plain: string;
  /** In lower case, with a space between them. */
  private readonly words: string;
  /** Its last dotted parts, and two or more of its last words. Longest first. */
  private readonly lastParts: string[];
  private readonly lastWords: string[];

  /** A `wrapper` that it starts with says nothing of its role. */
  constructor(
    readonly text: string,
    wrapper = '',
  ) {
    const start = text.slice(text.startsWith(wrapper) ? wrapper.length : 0).slice(0, LONGEST_NAME);
    const withoutNote = OTHER_UNIT.test(start) ? start : start.replace(/ [([][^([]*$/, '');
    // The slash stays, so that a row with /page in it is no header.
    this.plain = withoutNote.toLowerCase().replace(/[^\p{L}\p{N}/]/gu, '');
    // Azure adds the type to a name: _s for a string, and _d for a number.
    const parts = withoutNote
      .replace(/_[sd]$/, '')
      .split('.')
      .map(wordsIn);
    const words = parts.flat();
    this.lastParts = parts.map((_, at) => parts.slice(at).flat().join(''));
    this.lastWords = words.slice(1).map((_, at) => words.slice(at).join(''));
    this.words = words.join(' ');
  }

  /** Whether a user who writes this means the name, in whole. */
  is(given: string): boolean {
    return new Name(given).plain === new Name(this.text).plain;
  }

  /** Whether a user who writes this may mean the name, by its last dotted parts. */
  endsWith(given: string): boolean {
    return this.text.toLowerCase().endsWith(`.${given.toLowerCase()}`);
  }

  get isOfObject(): boolean {
    return OBJECT_NAMES.split(/\s+/).includes(this.as('url').usual ?? '') || this.plain === 'id';
  }

  as(role: NamedRole): Naming {
    const { usual, hints, against } = RULES[role];
    const { plain, words, lastParts, lastWords } = this;
    if (usual.includes(plain))
      return { grade: 'usual', usual: plain, isWhole: true, rank: usual.indexOf(plain) };
    const isOfRequest = /size/i.test(role) && IS_INBOUND.test(words) && !IS_OUTBOUND.test(words);
    if (isOfRequest || against.test(words)) return AGAINST;
    // Of two names with the same last part, the one that is nested less deeply is better.
    const depth = lastParts.findIndex((ending) => usual.includes(ending));
    if (depth >= 0)
      return {
        grade: 'usual',
        usual: lastParts[depth],
        rank: usual.indexOf(lastParts[depth]) + (depth + 1) / 1000,
      };
    // A word before it may change its meaning, as in CacheResponseBytes. So any whole name is better.
    const ending = lastWords.find((one) => usual.includes(one));
    if (ending) return { grade: 'usual', usual: ending, rank: usual.length + usual.indexOf(ending) };
    return hints.test(words) ? HINT : SILENT;
  }
}

/** The dotted start that all the names of a request's parts have, such as "_source." or "properties.". */
export function wrapperOf(names: string[]): string {
  const isOfRequest = (name: string): boolean => {
    const leaf = new Name(name.slice(name.lastIndexOf('.') + 1));
    return (['url', 'method', 'status', 'size'] as const).some((role) => leaf.as(role).rank <= HINT.rank);
  };
  const [first = '', ...others] = names.filter(isOfRequest);
  const starts = [...first.matchAll(/\./g)].map(({ index }) => first.slice(0, index + 1));
  // With only a URL and a size under "request.", the size may be the request's own.
  const fewest = (start: string): number => (/req(uest)?\.$/i.test(start) ? 2 : 1);
  return (
    starts.findLast(
      (start) => others.length >= fewest(start) && others.every((name) => name.startsWith(start)),
    ) ?? ''
  );
}

function wordsIn(text: string): string[] {
  const spaced = text.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ');
  return spaced.toLowerCase().match(/[\p{L}\p{N}/]+/gu) ?? [];
}

function anyOf(words: string): RegExp {
  return words === '' ? /$./ : new RegExp(`\\b(?:${words.replace(/\n */g, '')})\\b`);
}
