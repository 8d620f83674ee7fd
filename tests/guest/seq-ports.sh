# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# The daemon's MIDI port, its SysEx rules, and its life.
. "$TESTS/guest/seq-lib.sh"

wakeups() {
	awk '/ctxt_switches/ { sum += $2 } END { print sum }' "/proc/$seq/status"
}

expect_asleep() {
	usleep 300000
	before=$(wakeups)
	sleep 2
	expect_equal "wake-ups $1" "$before" "$(wakeups)"
}

test_aconnect_routes_both_ways_and_amidi_works_in_between() {
	start_seq
	expect_match ports "0 'MIDI *'.*1 'Clock *'" "$(aconnect -l | sed -n '/ym3802-seq/,$p' | tr -d '\n')"
	listen "$FAR" wire
	amidi -p "$CARD" -S 'C0 01'
	aconnect "$MIDI_PORT" "$MIDI_PORT"
	amidi -p "$FAR" -S '90 3C 40 3C 00 F0 01 F7'
	expect_messages wire 'C0 01 90 3C 40 90 3C 00 F0 01 F7'
	aconnect -d "$MIDI_PORT" "$MIDI_PORT"
	wait_until amidi -p "$CARD" -S 'C0 02'
	stop_seq
	expect_messages wire 'C0 01 90 3C 40 90 3C 00 F0 01 F7 C0 02'
	expect_equal "what it said" "" "$(cat seq.log)"
}

test_messages_wait_while_another_program_has_the_device() {
	start_seq
	listen "$FAR" wire
	echo '1 C0 01' | midi-probe send "$CARD" >started &
	wait_until test -s started
	send "$MIDI_PORT" '0 C0 02'
	expect_messages wire 'C0 01 C0 02'
	expect_match "what it said" 'MIDI OUT is busy' "$(cat seq.log)"
}

test_timed_it_sleeps_while_idle_and_restores_the_settings() {
	ym3802ctl clock tempo 99
	settings >before
	start_seq --source internal --tempo 130 --sysex-allow '43 10'
	settings | cmp -s - before && fail "no setting has changed"
	listen "$MIDI_PORT" heard
	expect_asleep "with a clock that nobody needs"
	printf '0 90 3C 40\n600\n' | midi-probe send "$MIDI_PORT" >started &
	wait_until test -s started
	expect_asleep "after a note"
	listen "$FAR" wire
	stop_seq
	expect_messages wire '80 3C 40'
	expect_equal settings "$(cat before)" "$(settings)"
}

test_it_waits_for_the_card() {
	unbind
	ym3802-seq --source midi 2>seq.log &
	seq=$!
	wait_until grep -q 'waiting for the card' seq.log
	expect_asleep "without a card"
	listen "$MIDI_PORT" heard
	sysex dump 3000
	for round in 1 2; do
		bind
		wait_until has_card_open "$seq"
		expect_match source midi "$(ym3802ctl clock source)"
		amidi -p "$FAR" -S "90 0$round 40"
		send "$MIDI_PORT" '0 @dump' 0.1
		unbind
	done
	expect_messages heard '90 01 40 80 01 40 90 02 40 80 02 40'
	stop_seq
	expect_match "what it said" 'dropped [0-9]+ bytes' "$(cat seq.log)"
}

test_timed_a_lost_cable_ends_notes_only_after_sensing() {
	for counters in 1 0; do
		load_board counters=$counters
		start_seq
		listen "$MIDI_PORT" heard
		send "$FAR" '0 B0 40 7F 90 3C 40' 1
		expect_messages heard 'B0 40 7F 90 3C 40'
		amidi -p "$FAR" -S 'FE 90 3E 40'
		expect_messages heard 'B0 40 7F 90 3C 40 FE 90 3E 40 80 3C 40 80 3E 40 B0 40 00'
		expect_between "ms of silence" 300 350 "$(ms_between heard '90 3E' 'B0 40 00')"
		stop_listening
		stop_seq
	done
}

test_timed_one_verdict_covers_all_pieces() {
	start_seq --sysex-allow 31 --sysex-allow behringer --sysex-deny 41
	listen "$MIDI_PORT" heard
	for size in 256 257 266; do
		sysex good $((size - 2))
		sed '1s/1/A/' good >bad
		send "$FAR" '0 @bad' '0 @good' '0 @bad'
		expected="${expected-}$(hex good) "
	done
	send "$FAR" '0 F0 00' '0.05 20 32 01' '0.1 02 F7' '0.15 F0 00' '0.2 20 29 01' '0.25 02 F7' \
		'0.3 F0 41 10 90 3C 40 FC 3C 00'
	expect_messages heard "${expected}F0 00 20 32 01 02 F7 90 3C 40 FC 90 3C 00"
}

test_sighup_rereads_the_file() {
	printf 'sysex-allow = roland\r\n' >seq.conf
	start_seq --config seq.conf
	listen "$MIDI_PORT" heard
	for rule in 'sysex-allow = korg' 'sysex-allow = 4' 'source = midi'; do
		amidi -p "$FAR" -S 'F0 41 F7 F0 42 F7'
		usleep 100000
		: >seq.log
		echo "$rule" >seq.conf
		kill -HUP "$seq"
		wait_until grep -Eq 'reloaded|line 1: .*old settings stay' seq.log
		wait_until has_card_open "$seq"
	done
	amidi -p "$FAR" -S 'F0 43 F7'
	expect_messages heard 'F0 41 F7 F0 42 F7 F0 42 F7 F0 43 F7'
	expect_match source midi "$(ym3802ctl clock source)"
}

# Short and long SysEx from a few makers, some cut short, among notes and real-time bytes
random_stream() {
	awk -v seed="$1" 'function pick(list, items) { return items[1 + int(rand() * split(list, items))] }
	BEGIN {
		srand(seed)
		for (i = 0; i < 80; i++) {
			printf "0 F0"
			for (j = 0; j < 5 && rand() < 0.85; j++)
				printf " %s%s", j ? pick("10 10 11 7F 20") : pick("43 43 43 41 00"),
					rand() < 0.1 ? " F8" : ""
			print "", pick("F7 F7 F7 F7 F6"), rand() < 0.3 ? "90 3C 00" : "F8"
		}
		print "0 C0 7F"
	}'
}

test_hardware_and_software_filters_agree() {
	seed=0
	for rules in '--sysex-allow 431? --sysex-deny 431020' '--sysex-allow 4310' \
		'--sysex-allow 431011 --sysex-allow 437F'; do
		seed=$((seed + 1))
		for hunter in on off; do
			# shellcheck disable=SC2086
			start_seq $rules --sysex-hunter $hunter
			listen "$MIDI_PORT" heard
			before=$(card_stat rx_bytes)
			random_stream $seed | send "$FAR"
			wait_until has_count heard C0 1
			cut -d' ' -f2- heard >$hunter
			echo $(($(card_stat rx_bytes) - before)) >$hunter.bytes
			stop_listening
			stop_seq
		done
		diff on off
		expect_between "SysEx that passed" 2 60 "$(count heard F0)"
		expect_between "bytes that passed the hunter" 1 $(($(cat off.bytes) - 50)) "$(cat on.bytes)"
	done
}

# DUMP_BYTES=1048576 tries a megabyte, which takes minutes.
test_timed_a_long_dump_arrives_whole_and_clock_overtakes_it() {
	sysex dump "${DUMP_BYTES:-20000}"
	start_seq
	listen "$FAR" wire
	{ echo '0 @dump' && clocks 1 96 120; } | send "$MIDI_PORT"
	sleep $((${DUMP_BYTES:-20000} / 3125 - 3))
	wait_until has_count wire F0 1
	expect_equal dump "$(hex dump | md5sum)" "$(grep F0 wire | cut -d' ' -f2- | tr -d '\n' | md5sum)"
	expect_equal clocks 96 "$(count wire F8)"
	expect_between "ms that a clock waits" 0 5 "$(grid_error wire F8 1 0.02083333 12 | value mean)"
	expect_between "% of the wire" 99 100 "$(awk -v start="$(cat start)" -v bytes="$(wc -c <dump)" \
		'END { print (bytes + 96) * 0.032 / ($1 - start) }' wire)"
}

test_timed_an_endless_sysex_is_refused_whole_in_bounded_memory() {
	dd if=/dev/zero of=rest bs=1M count=8 2>/dev/null
	start_seq
	before=$(peak_kb "$seq")
	listen "$FAR" wire
	send "$MIDI_PORT" '0 F0' '0 @rest' '0 F7' '0 F0 02 F7' '0 F0 03'
	expect_messages wire 'F0 02 F7'
	expect_between "kB more" 4000 5000 $(($(peak_kb "$seq") - before))
	expect_between "peak kB" 1 16000 "$(peak_kb "$seq")"
	stop_seq
	expect_match "what it said" 'refused 1 whole message: .*limit' "$(cat seq.log)"
	expect_match "what it said" 'refused 1 SysEx message: .*never finished' "$(cat seq.log)"
}

test_timed_an_endless_sysex_from_the_cable_takes_no_memory() {
	sysex dump 4000
	head -c 4000 dump >endless
	tail -c +2 endless >rest
	start_seq
	aseqdump -p "$MIDI_PORT" >dumped &
	wait_until is_waiting $!
	send "$FAR" '0 @endless'
	before=$(peak_kb "$seq")
	send "$FAR" '0 @rest' '0 @rest'
	expect_equal "peak kB" "$before" "$(peak_kb "$seq")"
	expect_equal "pieces passed on" 46 "$(grep -c 'System exclusive' dumped)"
}

test_timed_sysex_gap() {
	start_seq --sysex-gap 40
	listen "$FAR" wire
	send "$MIDI_PORT" "0 F0 01 $(yes 00 | head -n 100 | xargs) F7 F0 02 F7" '0 C0 01' '0.05 FE'
	wait_until has_count wire C0 1
	expect_between "ms after the first" 41 52 "$(ms_between wire 'F0 01' 'F0 02')"
	expect_between "ms after the second" 40.6 52 "$(ms_between wire 'F0 02' C0)"
	expect_between "ms by which FE overtook" 10 40 "$(ms_between wire FE 'F0 02')"
}
