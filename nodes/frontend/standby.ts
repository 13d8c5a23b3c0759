import { spawnSync } from 'node:child_process';
import { RunError } from '../../common/errors.ts';
import { type Nic, SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import { macPair } from '../handoff/frames.ts';
import { type Context, ownHost } from '../host/program.ts';
import { PacketSocket } from '../io/packet-socket.ts';
import { VNET_HEADER_BYTES } from '../io/virtio-header.ts';

const EVERYONE = 'ff:ff:ff:ff:ff:ff';
/** The type of the frame, and then: for Ethernet and IPv4, with their lengths, a request. */
const ARP_REQUEST = '0806' + '0001' + '0800' + '06' + '04' + '0001';

/** Of two front-ends, the one that is on duty holds the service address. */
export function shareAddress(context: Context): void {
  const { topology, loop } = context;
  const membership = context.membership!;
  const { external } = ownHost(context);
  const socket = new PacketSocket(external.device);
  const claim = gratuitousArp(external);
  const announce = (): void => void (membership.isServing && socket.send(claim, claim.length));
  const onDuty = (isOnDuty: boolean): void => {
    setAddress(external, isOnDuty);
    announce();
  };
  onDuty(membership.isServing);
  membership.listen({ onDuty });
  // A client may have lost the first.
  loop.repeat(topology.heartbeat!.intervalMs, announce);
}

/** Both have the address on loopback, to listen at it. The kernel answers ARP for it only while it is on the NIC too. */
function setAddress({ device }: Nic, isOnDuty: boolean): void {
  const words = isOnDuty
    ? ['replace', `${SERVICE_ADDRESS}/32`, 'dev', device]
    : ['flush', 'dev', device, 'to', `${SERVICE_ADDRESS}/32`];
  const { status, stderr, error } = spawnSync('ip', ['address', ...words], { encoding: 'utf8' });
  if (status !== 0) throw new RunError(`Cannot move the service address: ${error?.message ?? stderr.trim()}`);
}

/** Tells every client where the service address now is (RFC 5227, section 3). */
function gratuitousArp({ mac }: Nic): Buffer {
  const [ip, own] = [Buffer.from(SERVICE_ADDRESS.split('.').map(Number)), macPair(mac, '')];
  const header = [Buffer.alloc(VNET_HEADER_BYTES), macPair(EVERYONE, mac), Buffer.from(ARP_REQUEST, 'hex')];
  return Buffer.concat([...header, own, ip, Buffer.alloc(own.length), ip]);
}
