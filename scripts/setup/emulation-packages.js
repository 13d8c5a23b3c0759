/**
 * Each program that emulation uses, and its packages under each package manager. Set-up installs them all.
 * None starts a service: apache2-bin is Apache without its service.
 */
export const EMULATION_PACKAGES = {
  ip: { 'apt-get': 'iproute2', dnf: 'iproute' },
  bridge: { 'apt-get': 'iproute2', dnf: 'iproute' },
  tc: { 'apt-get': 'iproute2', dnf: 'iproute-tc' },
  nft: { 'apt-get': 'nftables', dnf: 'nftables' },
  unshare: { 'apt-get': 'util-linux', dnf: 'util-linux' },
  nsenter: { 'apt-get': 'util-linux', dnf: 'util-linux' },
  setpriv: { 'apt-get': 'util-linux', dnf: 'util-linux' },
  // A path stands for a program whose package differs between releases.
  script: { 'apt-get': 'bsdutils', dnf: '/usr/bin/script' },
  mount: { 'apt-get': 'mount', dnf: 'util-linux' },
  hostname: { 'apt-get': '', dnf: 'hostname' },
  apache2: { 'apt-get': 'apache2-bin', dnf: 'httpd' },
  cc: { 'apt-get': 'gcc libc6-dev', dnf: 'gcc glibc-devel' },
  curl: { 'apt-get': 'curl', dnf: 'curl' },
  ping: { 'apt-get': 'iputils-ping', dnf: 'iputils' },
  iperf3: { 'apt-get': 'iperf3', dnf: 'iperf3' },
};
