import test from 'ava';
import { RemoteDecider } from '../../../cluster/decide/remote.ts';
import { Timeline } from '../../../cluster/hardware/timeline.ts';
import { topologyOf } from '../../support/simulate.ts';

const DISPATCHER = { name: 'dispatcher' };
const BATCH = { node: 1, diskQueue: 0, requests: [{ target: 7 }] };

function backend() {
  const faults = [{ at: '1s', drain: 'backend1' }];
  const state = { sent: [], charged: 0, isMissed: false, timeline: new Timeline() };
  const setup = {
    topology: topologyOf({ architecture: 'dispatcher', faults, heartbeat: { interval: '50ms' } }),
    timeline: state.timeline,
    cpu: { chargeMessages: (count) => (state.charged += count) },
    membership: { isMissed: () => state.isMissed, listen: (listener) => (state.heartbeats = listener) },
    port: {
      connect(_, listener) {
        state.channel = listener;
        return { send: ({ kind, ticket }) => state.sent.push(`${kind} ${ticket}`) };
      },
    },
  };
  return { state, decider: new RemoteDecider(setup, DISPATCHER) };
}

test('a missed dispatcher is sent nothing and costs nothing, and is asked again once it is found', (t) => {
  const { state, decider } = backend();
  const choices = [];
  decider.decide({ ticket: 1 });
  decider.decideBatch(2, BATCH, (all) => choices.push(...all));
  state.isMissed = true;
  state.channel.onLost();
  decider.decide({ ticket: 3 });
  decider.decide({ ticket: 4, isOver: true });
  decider.decideBatch(5, BATCH, (all) => choices.push(...all));
  decider.release({ ticket: 6 });
  t.like(state, { sent: ['ask 1', 'batch 2'], charged: 2, timeline: { nextMs: Infinity } });
  t.deepEqual(
    choices.map(({ node }) => node),
    [1, 1],
  );

  state.isMissed = false;
  state.heartbeats.onFound(DISPATCHER);
  t.deepEqual(state.sent.slice(2), ['ask 1', 'ask 3']);
  t.is(state.charged, 4);
});

test('a dispatcher that has closed the channel but was never missed is asked again after one heartbeat', (t) => {
  const { state, decider } = backend();
  decider.decide({ ticket: 1 });
  state.channel.onLost();
  t.is(state.timeline.nextMs, 50);
  state.timeline.runNext();
  t.deepEqual(state.sent, ['ask 1', 'ask 1']);
});
