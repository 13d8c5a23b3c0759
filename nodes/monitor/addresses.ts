import { isIPv4, isIPv6 } from 'node:net';
import type { Address } from './packets/ip.ts';

/** A server, or many: what is left out may be anything. */
export interface ServerPattern {
  address?: Address;
  port?: number;
}

const IPV6_GROUPS = 8;
const LAST_PORT = 65535;

/** Such as 10.1.0.1:80 or [2001:db8::1]:443. */
export function endpointName(address: Address, port: number): string {
  if (typeof address === 'number')
    return `${[24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.')}:${port}`;
  const groups = Buffer.from(address, 'latin1').toString('hex').match(/.{4}/g)!;
  return `${shortIpv6(groups.join(':'))}:${port}`;
}

/** Undefined if it is not an IP address. */
export function parseAddress(text: string): Address | undefined {
  if (isIPv4(text)) return text.split('.').reduce((address, byte) => (address << 8) | Number(byte), 0);
  if (!isIPv6(text) || text.includes('%')) return undefined;
  const [front, back = []] = shortIpv6(text)
    .slice(1, -1)
    .split('::')
    .map((part) => part.split(':').filter(Boolean));
  const groups = [...front, ...new Array<string>(IPV6_GROUPS - front.length - back.length).fill(''), ...back];
  return Buffer.from(groups.map((group) => group.padStart(4, '0')).join(''), 'hex').toString('latin1');
}

/** An address, a port, or both. Undefined if it is none of these. */
export function parseServer(text: string): ServerPattern | undefined {
  const whole = parseAddress(text.replace(/^\[(.*)\]$/, '$1'));
  if (whole !== undefined) return { address: whole };
  const [, host, digits] = /^(?:\[?(.*?)\]?:)?(\d+)$/.exec(text) ?? [];
  const address = host ? parseAddress(host) : undefined;
  const port = Number(digits);
  return port >= 1 && port <= LAST_PORT && (!host || address !== undefined) ? { address, port } : undefined;
}

export function matches(pattern: ServerPattern, address: Address, port: number): boolean {
  return (pattern.address ?? address) === address && (pattern.port ?? port) === port;
}

/** In its shortest form, and in brackets. */
function shortIpv6(text: string): string {
  return new URL(`http://[${text}]`).hostname;
}
