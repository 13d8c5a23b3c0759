import { type Frame, LinkType } from '../monitor/packets/decode.ts';
import type { Loop } from './loop.ts';
import { PacketSocket } from './packet-socket.ts';
import { unfinishedChecksumOf, VNET_HEADER_BYTES } from './virtio-header.ts';

/** Hears a device's frames, each with the kernel's time for it, on a wall clock that slowdown has slowed. */
export class Sniffer {
  readonly socket: PacketSocket;
  private packet!: Buffer;

  constructor(loop: Loop, device: string, isSwitch: boolean, onFrame: (frame: Frame) => void) {
    const socket = (this.socket = new PacketSocket(device, {
      hearsOutgoing: !isSwitch,
      isPromiscuous: isSwitch,
    }));
    socket.stampMs();
    socket.listen(loop, (packet, length) => {
      const bytes = (this.packet = packet).subarray(VNET_HEADER_BYTES, length);
      const timeMs = loop.wallEpochMs + (socket.stampMs() - loop.wallEpochMs) / loop.slowdown;
      onFrame({
        linkType: LinkType.ethernet,
        bytes,
        capturedBytes: bytes.length,
        wireBytes: bytes.length,
        timeMs,
      });
    });
  }

  /** The kernel leaves a checksum to the NIC, and a virtual one never works it out. Call it with the frame just heard. */
  finishChecksum({ bytes }: Frame): void {
    const checksum = unfinishedChecksumOf(this.packet);
    if (checksum === undefined) return;
    const { start, goesAt } = checksum;
    let sum = 0;
    for (let at = start; at + 1 < bytes.length; at += 2) sum += (bytes[at] << 8) | bytes[at + 1];
    if ((bytes.length - start) % 2 === 1) sum += bytes[bytes.length - 1] << 8;
    while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
    bytes.writeUInt16BE(~sum & 0xffff, goesAt);
  }
}
