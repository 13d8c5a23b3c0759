#!/bin/bash
# Sends traffic over a shaped link, and prints what it sees as lines of "name value". It runs on client1.
# Arrivals are counted by the kernel, since a receiving program would lose some on a busy machine.
#   probes.sh NAME 'PROBE; PROBE…'
set -euo pipefail
export LC_ALL=C

declare -A ADDRESS=([client1]=10.1.1.1 [frontend]=10.1.0.2)
PATIENCE_S=60

on() { nsenter --net="/run/netns/$1" "${@:2}"; }
now_us() { echo "${EPOCHREALTIME/./}"; }
counter() { on "$1" nstat -asz "$2" | awk 'NR > 1 { print $2 }'; }
times_of_pings() { sed -n "s/.* icmp_seq=\([0-9]*\) .* time=\([0-9.]*\) ms/sequence \1\n$1 \2/p"; }

# Sets "from" and "to" for a direction: up is from the client, down is to it.
face() { if [ "$1" = up ]; then from=client1 to=frontend; else from=frontend to=client1; fi; }

# round_trips COUNT SECONDS_APART
round_trips() { ping -n -c "$1" -i "$2" -w $PATIENCE_S "${ADDRESS[frontend]}" | times_of_pings roundTripMs; }

# send DIRECTION COUNT: full-size frames, as fast as may be.
send() {
  face "$1"
  local before
  before=$(counter "$to" UdpNoPorts)
  on "$from" bash -ec '
    start=${EPOCHREALTIME/./}
    for ((i = 0; i < $0; i++)); do printf %1472s >/dev/udp/$1/9; done
    echo $2 $start $((${EPOCHREALTIME/./} - start))' "$2" "${ADDRESS[$to]}" "$before" >"/run/sent.$1"
}

# collect DIRECTION: what became of them. Links keep order, so once a ping is back, none is still on its way.
collect() {
  face "$1"
  local before start sending
  read -r before start sending <"/run/sent.$1"
  on "$from" ping -n -c 1 -i 0.2 -w $PATIENCE_S "${ADDRESS[$to]}" >/dev/null
  echo "$1.elapsedUs $(($(now_us) - start))"
  echo "$1.sendingUs $sending"
  echo "$1.arrived $(($(counter "$to" UdpNoPorts) - before))"
}

burst() { send "$1" "$2" && collect "$1"; }

# download FILE: by handoff, from the docroot.
download() {
  curl -sS -m $PATIENCE_S -o /run/downloaded -w 'downloadSeconds %{time_total}\n' "cluster/$1"
  cmp /run/downloaded "site/$1"
}

# beside_download SECONDS COUNT: small requests, one after another, once a large download has run for that long.
beside_download() {
  curl -s -m $((10 * PATIENCE_S)) -o /dev/null cluster/endless &
  sleep "$1"
  for ((i = 0; i < $2; i++)); do curl -sS -m $PATIENCE_S -o /dev/null -w 'smallSeconds %{time_total}\n' cluster/small; done
  echo "sentAgain $(counter backend1 TcpRetransSegs)"
  kill $!
}

# goodput DIRECTION SECONDS: TCP's rate once it has left slow start, which takes the first SECONDS.
goodput() {
  face "$1"
  on "$to" timeout $((10 * PATIENCE_S)) iperf3 --server --one-off >/dev/null &
  until [ -n "$(on "$to" ss -Hltn sport 5201)" ]; do kill -0 $! && sleep 0.05 || return; done
  on "$from" iperf3 --client "${ADDRESS[$to]}" --time $((2 * $2)) --omit "$2" --format k |
    awk -v name="$1.kbit" '/receiver/ { print name, $(NF - 2) }'
  wait $!
}

each_way() {
  "$1" up "${@:2}"
  "$1" down "${@:2}"
}

both_ways_at_once() {
  "$1" up "${@:2}" &
  local up=$!
  "$1" down "${@:2}"
  wait $up
}

echo "measurement $1"
eval "$2"
