#!/bin/sh
# Process 1 of the guest, once this machine's files are in place. Each line on the second serial port names a folder
# with a script. It runs the script, and answers with the folder and the exit status.
#   init.sh MODULES_ROOT USER_ID
set -e
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t cgroup2 cgroup2 /sys/fs/cgroup
mount -t devtmpfs dev /dev
mkdir /dev/pts /dev/shm
mount -t devpts devpts /dev/pts
mount -t tmpfs shm /dev/shm
ln -s /proc/self/fd /dev/fd
for stream in 0:in 1:out 2:err; do ln -s "/proc/self/fd/${stream%:*}" "/dev/std${stream#*:}"; done
ip link set lo up

# The kernel runs this when it needs a module. A test hides a module by naming it in /run/no-modules.conf.
: > /run/no-modules.conf
printf '#!/bin/sh\nexec modprobe --dirname "%s" --config /run/no-modules.conf "$@"\n' "$1" > /run/modprobe
chmod +x /run/modprobe
echo /run/modprobe > /proc/sys/kernel/modprobe

mkdir -p /home/student
chown "$2" /home/student

exec < /dev/ttyS1 > /dev/ttyS1
stty raw -echo
echo ready
while read -r job; do
  (
    status=0
    sh "$job/script" < "$job/stdin" > "$job/stdout" 2> "$job/stderr" || status=$?
    echo "$job $status"
  ) &
done
