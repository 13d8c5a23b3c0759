// `tsc` fails here if entry.d.ts and index.ts differ. Nothing runs this file.
import type * as real from './index.ts';
import type * as declared from './entry.d.ts';

type Same<A, B> = [A, B] extends [B, A] ? true : false;
type Holds<Claim extends true> = Claim;
/** Classes with private members never match, so this leaves those out. */
type Public<Class> = Pick<Class, keyof Class>;

export type Checks = [
  Holds<Same<Omit<typeof real, 'LruMap'>, Omit<typeof declared, 'LruMap'>>>,
  Holds<Same<Public<real.LruMap<string>>, declared.LruMap<string>>>,
  Holds<Same<ConstructorParameters<typeof real.LruMap>, ConstructorParameters<typeof declared.LruMap>>>,
];
