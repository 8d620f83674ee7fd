# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# In the guest: the share of the CPU that each board's threads take at full duplex, in percent.
set -e
. /tests/guest/lib.sh
. /tests/guest/wire.sh
. /tests/guest/traffic.sh

TRACING=/sys/kernel/debug/tracing
BYTES=3125

threads_ns() {
	grep -lE '^(irq/[0-9]+-snd-ym|ym3802/)' /proc/[0-9]*/comm 2>/dev/null |
		sed 's/comm$/schedstat/' | xargs cat | awk '{ sum += $1 } END { printf "%.0f", sum }'
}

model_ns() {
	awk '$1 == "bus_model_ns" { sum += $2 } END { printf "%.0f", sum }' "$SIM"/../*/stats
}

# The boards run on timer interrupts, which the kernel charges to whichever thread they hit.
trace_timer_interrupts() {
	echo 16384 >$TRACING/buffer_size_kb
	for event in "$TRACING"/events/irq_vectors/local_timer_*; do
		echo 'COMM ~ "irq/*snd-ym*" || COMM ~ "ym3802/*"' >"$event/filter"
		echo 1 >"$event/enable"
	done
}

timer_interrupts_ns() {
	awk '/local_timer_entry/ { began = $(NF - 2) + 0 }
		/local_timer_exit/ && began { sum += $(NF - 2) - began; began = 0 }
		END { printf "%.0f", sum * 1e9 }' $TRACING/trace
}

midi-random dump 1 $BYTES >dump.syx
trace_timer_interrupts
for boards in 1 2 4 8; do
	load_board boards=$boards
	listen_both_ways $boards
	echo >$TRACING/trace
	before=$(($(threads_ns) - $(model_ns)))
	send_both_ways $boards dump.syx
	used=$(($(threads_ns) - $(model_ns) - before))
	used=$((used - $(timer_interrupts_ns)))
	expect_heard_both_ways $boards dump.syx
	echo "cpu_$boards $(calculate "100 * $used / $boards / ($BYTES * 320000)")"
done
