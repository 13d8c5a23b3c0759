import { InputError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';

/** The host that the user has named, or an error that lists them all. */
export function hostNamed<Host extends { name: string }>(name: string | undefined, hosts: Host[]): Host {
  const host = hosts.find((one) => one.name === name);
  if (host !== undefined) return host;
  const problem = name === undefined ? 'Name a host.' : `The cluster has no host "${name}".`;
  throw new InputError(
    `${problem} ${suggest(
      name ?? '',
      hosts.map((one) => one.name),
    )}`,
  );
}
