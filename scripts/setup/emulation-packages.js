/**
 * Each program that emulation uses, and its packages under each package manager. Set-up installs them all.
 * None starts a service: apache2-bin is Apache without its service.
 */
export const EMULATION_PACKAGES = {
  ip: { apt: 'iproute2', dnf: 'iproute' },
  bridge: { apt: 'iproute2', dnf: 'iproute' },
  tc: { apt: 'iproute2', dnf: 'iproute-tc' },
  nft: { apt: 'nftables', dnf: 'nftables' },
  unshare: { apt: 'util-linux', dnf: 'util-linux' },
  nsenter: { apt: 'util-linux', dnf: 'util-linux' },
  taskset: { apt: 'util-linux', dnf: 'util-linux' },
  setpriv: { apt: 'util-linux', dnf: 'util-linux' },
  // A path stands for a program whose package differs between releases.
  script: { apt: 'bsdutils', dnf: '/usr/bin/script' },
  mount: { apt: 'mount', dnf: 'util-linux' },
  hostname: { apt: '', dnf: 'hostname' },
  apache2: { apt: 'apache2-bin', dnf: 'httpd' },
  cc: { apt: 'gcc libc6-dev', dnf: 'gcc glibc-devel' },
  curl: { apt: 'curl', dnf: 'curl' },
  ping: { apt: 'iputils-ping', dnf: 'iputils' },
  iperf3: { apt: 'iperf3', dnf: 'iperf3' },
};
