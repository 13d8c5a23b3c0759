#!/bin/sh
# Runs a command beside a Docker engine: the one that answers, or else one of its own in private namespaces,
# of which nothing is left afterwards.
#   with-engine.sh COMMAND...
set -eu
project=$(cd "$(dirname "$0")/../../.." && pwd)
tools=$project/build/tools/docker

if [ $$ != 1 ]; then
  if (cd "$project" && node -e "new (require('dockerode'))({ timeout: 10000 }).ping().catch(() => process.exit(1))"); then
    exec "$@"
  fi
  if [ "$(id -u)" != 0 ]; then
    echo 'No Docker engine answers, and only root can start a private one. Start Docker, or run this with sudo.' >&2
    exit 3
  fi
  node "$project/scripts/unpack.js" docker docker.io
  exec unshare --pid --fork --kill-child --net --mount --mount-proc sh "$0" "$@"
fi

export PATH="$tools/usr/bin:$tools/usr/sbin:$PATH:/usr/sbin:/sbin"
export DOCKER_HOST=unix:///run/docker.sock BATONNET_DOCKER_BASE=batonnet-test-base
unset DOCKER_TLS_VERIFY DOCKER_CERT_PATH DOCKER_CONTEXT
ip link set lo up
# All that the engine writes is in memory. It would also make a key in /etc/docker, and a folder in /opt.
mount -t tmpfs -o mode=755 engine /run
mkdir /run/etc /run/etc-work
mount -t overlay -o lowerdir=/etc,upperdir=/run/etc,workdir=/run/etc-work etc /etc
echo '{}' > /run/daemon.json
printf 'root = "/run/containerd/root"\ndisabled_plugins = ["cri", "opt"]\n' > /run/containerd.toml

# Its cgroups' parent is relative, so that they stay inside ours.
cgroup=batonnet-test-$(od -An -N4 -tx4 /dev/urandom | tr -d ' ')
containerd --config /run/containerd.toml > /run/engine.log 2>&1 &
dockerd --config-file /run/daemon.json --data-root /run/docker-data --containerd /run/containerd/containerd.sock \
  --bridge=none --iptables=false --ip-forward=false --exec-opt native.cgroupdriver=cgroupfs --cgroup-parent "$cgroup" \
  >> /run/engine.log 2>&1 &
engine=$!
trap 'kill $engine; wait $engine || true; find /sys/fs/cgroup -depth -type d -path "*/$cgroup*" -exec rmdir {} +' EXIT
trap 'exit 130' INT TERM
tries=0
until docker version > /dev/null 2>&1; do
  [ $((tries += 1)) -lt 300 ] || { echo 'The private Docker engine did not start:' >&2; tail /run/engine.log >&2; exit 3; }
  sleep 0.1
done

node "$project/scripts/docker-base.js" | docker import - "$BATONNET_DOCKER_BASE" > /dev/null
"$@"
