#!/bin/bash
# Sends traffic over client1's link, and prints what it sees as lines of "name value". It runs on client1.
# Arrivals are counted by the kernel, since a receiving program would lose some on a busy machine.
set -euo pipefail
export LC_ALL=C

declare -A ADDRESS=([client1]=10.1.1.1 [frontend]=10.1.0.2)
PATIENCE_S=60

on() { nsenter --net="/run/netns/$1" "${@:2}"; }
now_us() { echo "${EPOCHREALTIME/./}"; }
counter() { on "$1" nstat -asz "$2" | awk 'NR > 1 { print $2 }'; }

# Sets "from" and "to" for a direction: up is from the client, down is to it.
face() { if [ "$1" = up ]; then from=client1 to=frontend; else from=frontend to=client1; fi; }

# Links keep order, so when a ping is back, all that was sent before it has arrived or been dropped.
drain() { on "$from" ping -n -c 1 -i 0.1 -w $PATIENCE_S "${ADDRESS[$to]}" >/dev/null; }

# round_trips COUNT: one ping at a time, so that none waits behind another.
round_trips() {
  for ((i = 0; i < $1; i++)); do ping -n -c 1 -W $PATIENCE_S "${ADDRESS[frontend]}"; done |
    sed -n 's/.* time=\([0-9.]*\) ms/roundTripMs \1/p'
}

# ping_train COUNT: many in flight at once.
ping_train() {
  ping -n -c "$1" -l 20 -i 0.002 -w $PATIENCE_S "${ADDRESS[frontend]}" |
    sed -n 's/.* icmp_seq=\([0-9]*\) .*/sequence \1/p'
}

# burst DIRECTION COUNT: full-size frames, each from a new socket, so that no send buffer holds the sender back.
burst() {
  face "$1"
  local start
  start=$(now_us)
  on "$from" bash -ec 'for ((i = 0; i < $0; i++)); do printf %1472s >/dev/udp/$1/9; done' "$2" "${ADDRESS[$to]}"
  echo "$1.sendingUs $(($(now_us) - start))"
  drain
  echo "$1.elapsedUs $(($(now_us) - start))"
  echo "$1.arrived $(counter "$to" UdpNoPorts)"
}

# Starts iperf3 for one connection, and sets "server" to its process.
serve() {
  on "$to" timeout $PATIENCE_S iperf3 --server --one-off >/dev/null &
  server=$!
  until [ -n "$(on "$to" ss -Hltn sport 5201)" ]; do kill -0 $server && sleep 0.05 || return; done
}

# transfer DIRECTION BYTES: one TCP connection.
transfer() {
  face "$1"
  serve
  local before start
  start=$(now_us)
  before=$(counter "$to" IpExtInOctets)
  on "$from" timeout $PATIENCE_S iperf3 --client "${ADDRESS[$to]}" --bytes "$2" >/dev/null
  echo "$1.bytes $(($(counter "$to" IpExtInOctets) - before))"
  echo "$1.elapsedUs $(($(now_us) - start))"
  wait $server
}

# goodput DIRECTION: TCP's rate once it has left slow start.
goodput() {
  face "$1"
  serve
  on "$from" timeout $PATIENCE_S iperf3 --client "${ADDRESS[$to]}" --time 5 --omit 2 --format k |
    awk -v name="$1.kbit" '/receiver/ { print name, $(NF - 2) }'
  wait $server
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

eval "$1"
echo "netemQdiscs $({ tc qdisc show; nsenter --net=/proc/1/ns/net tc qdisc show; } | grep -c '^qdisc netem')"
