// Each family of distributions: what its packages are called, and how to ask about them and install them.
import { spawnSync } from 'node:child_process';
import { EMULATION_PACKAGES } from './emulation-packages.js';
import { findProgram, succeeds } from './programs.js';

/** apt prints such lines for us, as in "pmstatus:gcc:42.5:Unpacking gcc". */
const APT_STATUS = /^(dl|pm)status:.*?:([\d.]+):.*\n?/gm;
/** With nobody to answer, dpkg must not ask about changed files. Ubuntu's own updates often hold the lock. */
const APT_OPTIONS = '-o APT::Status-Fd=1 -o Dpkg::Options::=--force-confold -o DPkg::Lock::Timeout=120';

const emulationPackages = (manager) =>
  Object.values(EMULATION_PACKAGES)
    .flatMap((names) => names[manager] || [])
    .join(' ');

export const APT = {
  family: 'Debian',
  programs: ['apt-get', 'dpkg-query'],
  packagesFor: {
    emulation: emulationPackages('apt'),
    logs: 'bzip2 xz-utils zstd',
    figures: 'fontconfig fonts-dejavu-core',
    pcap: 'g++ make python3 libpcap-dev',
    canvas: 'g++ make python3 pkg-config libcairo2-dev libpango1.0-dev libjpeg-dev libgif-dev',
    nodeHeaders: 'libnode-dev',
    tests:
      'wrk apache2-utils httperf bind9-dnsutils tshark git ca-certificates busybox-static python3 e2fsprogs',
    netem: 'qemu-system-x86 busybox-static kmod cpio',
    browser: 'chromium',
    latex: 'texlive-latex-base',
  },
  missingOf(names) {
    const format = '${Package} ${db:Status-Status}\n';
    const { stdout } = spawnSync('dpkg-query', ['-W', '-f', format, ...names], { encoding: 'utf8' });
    return names.filter((name) => !stdout.split('\n').includes(`${name} installed`));
  },
  byHand: 'apt-get install',
  // With no questions asked, iperf3 takes its default, which is not to run as a service.
  // One broken source fails the update, and the install may still work.
  script: `export DEBIAN_FRONTEND=noninteractive; apt-get -qq update
    apt-get -qq ${APT_OPTIONS} install -y --no-install-recommends "$@"`,
  progressOf(line) {
    const [match] = line.matchAll(APT_STATUS);
    return match && `${match[1] === 'dl' ? 'downloading' : 'installing'} ${Math.round(match[2])}%`;
  },
  withoutProgress: (output) => output.replace(APT_STATUS, ''),
};

const DNF = {
  family: 'Fedora or RHEL',
  programs: ['dnf', 'rpm'],
  packagesFor: {
    emulation: emulationPackages('dnf'),
    logs: 'bzip2 xz zstd',
    figures: 'fontconfig dejavu-sans-fonts',
    pcap: 'gcc-c++ make python3 libpcap-devel',
    canvas: 'gcc-c++ make python3 pkgconf-pkg-config cairo-devel pango-devel libjpeg-turbo-devel',
    nodeHeaders: 'nodejs-devel',
    tests: 'httpd-tools bind-utils wireshark-cli git nginx haproxy busybox python3 e2fsprogs',
    netem: 'qemu-system-x86 busybox kmod cpio',
    browser: 'chromium',
    latex: 'texlive-latex',
  },
  missingOf: (names) => names.filter((name) => !succeeds('rpm', '--query', '--whatprovides', name)),
  byHand: 'dnf install',
  // strict=0 installs the others if one is in a repository that is turned off, as libpcap-devel is on RHEL.
  script: 'dnf install -y --setopt=install_weak_deps=0 --setopt=strict=0 "$@"',
  progressOf: (line) => /\b\d+\/\d+\b/.exec(line)?.[0],
  withoutProgress: (output) => output,
};

/** Undefined on any other distribution. */
export function findPackageManager() {
  return [APT, DNF].find(({ programs }) => programs.every((name) => findProgram(name)));
}
