import { readFileSync } from 'node:fs';
import type Docker from 'dockerode';
import { EMULATION_PACKAGES } from '../../../scripts/setup/emulation-packages.js';
import type { ExtraProgram } from '../../../topologies/parts/stock-program.ts';
import { bundleNodes, hashOfSources } from '../../machine/bundle.ts';
import { launchCommand } from '../../machine/programs.ts';
import { LEAST_NODE } from '../../machine/project.ts';
import { fileOf } from '../runtime.ts';
import { archiveOf } from './archive.ts';
import { asking, imageId } from './engine.ts';
import { failureIn, type ProgressEvent } from './progress.ts';

const DEFAULT_BASE = 'node:22-bookworm-slim';
const CHOOSE_BASE = `BATONNET_DOCKER_BASE names the base: a Debian or Ubuntu image with Node ${LEAST_NODE} or later. docs/docker.md says how to make one with no network.`;

/** Where the Dockerfile puts things. */
export const INSIDE = { node: 'node', programsFolder: '/opt/batonnet', toolsFolder: '/opt/batonnet' };

/** What every image must have besides Node. */
const TOOLS = ['cc', 'ip', 'nft', 'setpriv', 'taskset', 'apache2', 'curl', 'ping', 'iperf3'] as const;

export function baseName(): string {
  return process.env.BATONNET_DOCKER_BASE || DEFAULT_BASE;
}

/** The name of the hosts' image. It has a hash of the code and the base in it, and is built if there is none of that name. */
export async function findOrBuildImage(
  api: Docker,
  extras: ExtraProgram[],
  onNote?: (text: string) => void,
): Promise<string> {
  const base = baseName();
  const dockerfile = readFileSync(new URL('Dockerfile', import.meta.url), 'utf8');
  const programs = [
    'node=nodejs,libnode-dev',
    ...TOOLS.map((tool) => `${tool}=${EMULATION_PACKAGES[tool].apt.replaceAll(' ', ',')}`),
    ...extras.map(({ command, debianPackage }) => `${command}=${debianPackage}`),
  ].join(' ');
  const baseId = await asking(`get the base image ${base}`, findOrPull(api, base, onNote), CHOOSE_BASE);
  const name = `batonnet:${hashOfSources(dockerfile, programs, baseId)}`;
  if (await imageId(api, name)) return name;

  onNote?.(`Building the image ${name} from ${base}.`);
  const bundles = Object.entries(await bundleNodes()).map(([file, bytes]) =>
    fileOf(`programs/${file}`, bytes),
  );
  const proxies = Object.entries(process.env).filter(([variable]) => /^(https?|no)_proxy$/i.test(variable));
  const hasBridge = (await api.listNetworks()).some(({ Name }) => Name === 'bridge');
  const building = api.buildImage(archiveOf([fileOf('Dockerfile', dockerfile), ...bundles]), {
    t: name,
    buildargs: {
      BASE: base,
      LEAST_NODE,
      PROGRAMS: programs,
      COMPILE_PROGRAMS: launchCommand(INSIDE, '--compile').join(' '),
      ...Object.fromEntries(proxies),
    },
    forcerm: true,
    // An engine that was started with no bridge has no other way to reach the package servers.
    ...(hasBridge ? {} : { networkmode: 'host' }),
  });
  await asking('build the image', follow(api, building), CHOOSE_BASE);
  return name;
}

/** The id of the image that `backends.image` names. */
export function findUsersImage(api: Docker, name: string, onNote?: (text: string) => void): Promise<string> {
  const remedy = 'Build or pull it first, or mend backends.image.';
  return asking(`get the image ${name}`, findOrPull(api, name, onNote), remedy);
}

async function findOrPull(api: Docker, name: string, onNote?: (text: string) => void): Promise<string> {
  const known = await imageId(api, name);
  if (known) return known;
  onNote?.(`Pulling the image ${name}.`);
  await follow(api, api.pull(name));
  return (await imageId(api, name))!;
}

/** Waits for a pull or a build. The engine tells of a failure only in the stream of its progress. */
async function follow(api: Docker, started: Promise<NodeJS.ReadableStream>): Promise<void> {
  const progress = await started;
  const events = await new Promise<ProgressEvent[]>((resolve, reject) =>
    api.modem.followProgress(progress, (error, all) => (error ? reject(error) : resolve(all))),
  );
  const failure = failureIn(events);
  if (failure !== undefined) throw new Error(failure);
}
