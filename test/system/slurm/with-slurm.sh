#!/bin/sh
# Runs a command beside a real one-node Slurm of its own, in private namespaces, so that nothing is left of it.
#   with-slurm.sh UNPACKED_SLURM STATE_FOLDER COMMAND...
set -eu
if [ $$ != 1 ]; then
  [ "$(id -u)" = 0 ] && user= || user='--user --map-root-user'
  exec unshare $user --pid --fork --kill-child --net --uts --mount --mount-proc sh "$0" "$@"
fi
slurm=$1 state=$2
shift 2

libraries=$(dirname "$(find "$slurm/usr/lib" -type d -name slurm-wlm | head -n 1)")
export PATH="$slurm/usr/bin:$slurm/usr/sbin:$PATH:/usr/sbin:/sbin"
export LD_LIBRARY_PATH="$libraries:$libraries/slurm-wlm:$slurm/usr/lib" SLURM_CONF="$state/slurm.conf"
hostname localhost
ip link set lo up
# Without an address besides 127.0.0.1, getaddrinfo finds no IPv4 at all.
ip address add 127.0.0.2/8 dev lo

head -c 128 /dev/urandom > "$state/munge.key"
chmod 600 "$state/munge.key"
munged --force --key-file="$state/munge.key" --socket="$state/munge" --pid-file="$state/munge.pid" \
  --log-file="$state/munge.log" --seed-file="$state/munge.seed" 2>/dev/null

cat > "$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$state/munge
PluginDir=$libraries/slurm-wlm
StateSaveLocation=$state
SlurmdSpoolDir=$state
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=localhost CPUs=2
PartitionName=all Nodes=localhost Default=YES
END
# Some releases of Debian add -wlm to these names.
"$slurm"/usr/sbin/slurmctld*
"$slurm"/usr/sbin/slurmd* -d "$slurm"/usr/sbin/slurmstepd*
timeout 150 "$@" || { status=$?; tail "$state"/*.log >&2; exit $status; }
