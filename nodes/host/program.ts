import { Socket } from 'node:net';
import { BatonnetError } from '../../common/errors.ts';
import type { Sample } from '../../cluster/counters/counters.ts';
import type { Membership } from '../../cluster/faults/membership.ts';
import type { UsersReplacements } from '../../cluster/hardware/create-cache.ts';
import { allCodesIn, type PolicyCode } from '../../policies/policy.ts';
import { type Host, hostsOf } from '../../topologies/hosts.ts';
import { loadUsersReplacements } from '../../topologies/loader/user-replacement.ts';
import type { Link, Topology } from '../../topologies/topology.ts';
import { Loop } from '../io/loop.ts';
import { SYS, syscall } from '../native/sys.ts';
import { frame, unframer } from '../protocol/framing.ts';
import { COMMANDS_FD, REPORTS_FD } from '../protocol/layout.ts';
import {
  type Command,
  commands,
  type Look,
  type Replay,
  type Report,
  reports,
  type Start,
  type Tap,
  type Whereabouts,
} from '../protocol/messages.ts';
import { hostCounters, withSpareDescriptor } from './counters.ts';
import { exit } from './exit.ts';
import { membershipOf } from './heartbeats.ts';
import { confineOnNode } from './users-code.ts';

/** What a node program is given. */
export interface Context {
  topology: Topology;
  hosts: Host[];
  /** The host that it runs on. */
  name: string;
  loop: Loop;
  policyCode?: PolicyCode;
  usersReplacements: UsersReplacements;
  toolsFolder: string;
  /** Put before a command, it runs that as a user who is not root. */
  asUser: string[];
  /** How often the host has been restarted. */
  life: number;
  /** Present if hosts can fail, on the nodes that watch each other. */
  membership?: Membership;
  report(report: Report): void;
}

export interface Program {
  /** Settles when it can take requests. Without one, it can from the start. */
  ready?: Promise<unknown>;
  /** Whether the user's own server listens on its host. */
  hasOwnServer?: boolean;
  /** A brief one may leave out what takes long to read. */
  sample(isBrief: boolean): Sample;
  replay?(replay: Replay): void;
  /** The measured part began at that time. */
  measureFrom?(startMs: number): void;
  /** A back-end is added or drained. */
  setService?(node: number, isServing: boolean): void;
  reshape?(address: string, link: Link): void;
  /** Each of these returns its answer. */
  look?(look: Look): unknown;
  setTaps?(taps: Tap[]): unknown;
  locate?(target: number): Whereabouts;
  /** A client ends its replay, and the next starts from the workload's first request. */
  stop?(): void;
  /** A client reports its last rows. */
  endRecords?(): void;
}

/** The main function of every node program: it starts the program and answers the control plane. */
export function runProgram(create: (context: Context) => Program): void {
  const control = new Socket({ fd: COMMANDS_FD, writable: false });
  const output = new Socket({ fd: REPORTS_FD, readable: false });
  const report = (message: Report): void => void output.write(frame(reports, message));
  const reportReady = (): void => report({ kind: 'ready', ready: { processGroup: process.pid } });
  const answer = (value: unknown): void => report({ kind: 'answerJson', answerJson: JSON.stringify(value) });
  const fail = (failure: string): void => report({ kind: 'failure', failure });
  let context: Context;
  let program: Program;

  function start({
    topologyJson,
    host,
    epochMs,
    slowdown,
    policyCode,
    replacementCodes,
    toolsFolder,
    asUser,
    life,
  }: Start): void {
    const topology: Topology = JSON.parse(topologyJson);
    process.title = `batonnet ${host}`;
    const loop = new Loop(epochMs, slowdown);
    loop.notesTurns = topology.hardware.costs !== undefined;
    context = {
      topology,
      hosts: hostsOf(topology),
      name: host,
      loop,
      policyCode: policyCode ?? undefined,
      usersReplacements: loadUsersReplacements(replacementCodes),
      toolsFolder,
      asUser,
      life,
      report,
    };
    confineOnNode(allCodesIn({ policyCode: context.policyCode, replacementCodes }), fail);
    const self = context.hosts.find(({ name }) => name === host);
    // Nothing can act on heartbeats in place of a proxy, so it has its own checks.
    if (topology.heartbeat && self?.internal && self.role !== 'own' && !topology.frontend.proxy)
      context.membership = membershipOf(context, self);
    program = loop.enter(() => create(context));
    void Promise.resolve(program.ready).then(reportReady);
  }

  function takeSample(isBrief: boolean): Sample {
    const sample = program.sample(isBrief);
    if (isBrief) return sample;
    const counters = hostCounters(
      sample.counters,
      context.loop.meter.workSeconds,
      program.hasOwnServer ?? false,
    );
    return { ...sample, counters, holdups: context.loop.holdups.toData() };
  }

  function obey(command: Command): void {
    if (command.kind === 'start') return start(command.start);
    context.loop.enter(() => {
      if (command.kind === 'endRecords') {
        program.endRecords!();
        return report({ kind: 'sample', sample: program.sample(false) });
      }
      if (command.kind === 'sample')
        return report({
          kind: 'sample',
          sample: withSpareDescriptor(() => takeSample(command.sample.isBrief)),
        });
      if (command.kind === 'look') return answer(program.look!(command.look));
      if (command.kind === 'taps') return answer(program.setTaps!(command.taps.all));
      if (command.kind === 'locate') return answer(program.locate?.(command.locate) ?? {});
      if (command.kind === 'stop') program.stop!();
      if (command.kind === 'replay') program.replay!(command.replay);
      if (command.kind === 'measureFromMs') program.measureFrom?.(command.measureFromMs);
      if (command.kind === 'watch') context.membership?.start();
      if (command.kind === 'service') program.setService?.(command.service.node, command.service.isServing);
      if (command.kind === 'reshape')
        program.reshape!(command.reshape.address, JSON.parse(command.reshape.linkJson));
      reportReady();
    });
  }

  // So that one signal reaches all of a host's processes.
  syscall(SYS.setpgid, 0, 0);
  control.on('data', unframer(commands, obey));
  // Commands come however few the requests are, so they are not their work. Nor is what Node does after one.
  control.on('data', () => {
    context?.loop.meter.skip();
    setImmediate(() => context?.loop.meter.skip());
  });
  control.on('close', () => exit());
  process.on('uncaughtException', (error) => {
    // A fault that we foresaw, as in a user's policy, has its own message. The control plane then ends the run.
    if (error instanceof BatonnetError) return fail(error.message);
    console.error(error);
    exit(1);
  });
}

export function ownHost({ hosts, name }: Context): Host {
  return hosts.find((host) => host.name === name)!;
}

const PEER_GRACE_MS = 1000;

/** Ends this program because another has gone that should not have. It waits, so that the control plane names the one that died first. */
export function failAfterPeer(message: string): void {
  setTimeout(() => {
    console.error(message);
    exit(1);
  }, PEER_GRACE_MS);
}
