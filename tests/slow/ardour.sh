# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# Ardour, with no window, as the other machine. JACK joins it to the far end of the card's cables.
# Its own MIDI clock goes through a second board, and so shows where its beats are on a wire.
# Needs: jackd jack_wait jack_connect jack_lsp jack_showtime /usr/lib/*/jack/jack_dummy.so
# Needs: /usr/lib/*/jack/jack_alsarawmidi.so /usr/lib/ardour*/luasession /usr/lib/ardour*/backends
# Needs: /usr/lib/ardour*/panners /usr/lib/ardour*/libardouralsautil.so.0
. "$TESTS/guest/jack-lib.sh"

CLOCK=0.02083333333

before_each() {
	load_board boards=2
	listen hw:YM3802_1,0 own
}

# ask LUA_EXPRESSION[, ...]: prints the value of the first
ask() {
	: >answer
	echo "$*" >&5
	wait_until test -s answer
	cat answer
}

order() {
	ask "$@" >/dev/null
}

# jack_port CARD in|out
jack_port() {
	jack_lsp -A 2>>jackd.log | grep -B1 "system:$(($1 + 1))-1 .* $2$" | head -n 1
}

join_ports() {
	jack_connect "$@" 2>>jackd.log
}

# start_ardour TRANSPORT_MASTER: JACK takes each rawmidi device that is free by now.
start_ardour() {
	# Two of Ardour's threads would write to JACK's metadata at once, which jackd2 cannot take.
	mkdir -p /dev/shm && rm -rf /dev/shm/* && : >/dev/shm/jack_db-0
	start_jack -S -p 64 -X alsarawmidi
	trap stop_jack EXIT
	cat >system_config <<-EOF
		<Ardour><TransportMasters current="$1">
		<TransportMaster type="MTC" name="MTC"/><TransportMaster type="Engine" name="JACK"/>
		</TransportMasters></Ardour>
	EOF
	cat >obey.lua <<-'EOF'
		assert(not AudioEngine:set_backend("JACK", "ardour", ""):isnil())
		assert(create_session("song", "song", 48000))
		config = ARDOUR.config()
		config:set_send_midi_clock(true)
		for line in io.lines() do
			local value = assert(load("return " .. line))()
			local answer = io.open("answer", "w")
			answer:write(tostring(value), "\n")
			answer:close()
		end
	EOF
	mkfifo orders
	HOME=$PWD ARDOUR_CONFIG_PATH=$PWD ARDOUR_DLL_PATH=/data ARDOUR_DATA_PATH=/data \
		LD_LIBRARY_PATH=/data:$(echo /usr/lib/ardour*) luasession obey.lua <orders >ardour.log 2>&1 &
	exec 5>orders
	order true
	join_ports 'ardour:MIDI Clock out' "$(jack_port 3 out)"
	# JACK's estimate of a frame's time has yet to settle.
	sleep 6
}

# go_to SAMPLE MustStop|MustRoll
go_to() {
	order "Session:request_locate($1, false, ARDOUR.LocateTransportDisposition.$2, 0)"
}

roll() {
	order 'Session:request_roll(0)'
}

halt() {
	order 'Session:request_stop(false, false, 0)'
	usleep 300000
}

is_rolling() {
	[ "$(ask 'Session:transport_rolling()')" = true ]
}

# last_time_of LOG BYTES
last_time_of() {
	grep " $2" "$1" | tail -n 1 | cut -d' ' -f1
}

# last_run LOG: from its last Start or Continue to the Stop after that
last_run() {
	awk '$2 == "FA" || $2 == "FB" { run = ""; runs = 1 } $2 == "FC" { runs = 0 }
		runs { run = run $0 "\n" } END { printf "%s", run }' "$1"
}

# last_place LOG: the clock of the Song Position before its last Continue
last_place() {
	awk '$2 == "F2" { place = "0x" $3 " + 128 * 0x" $4 } $2 == "FB" { last = place }
		END { print "6 * (" last ")" }' "$1" | { read -r place && echo $((place)); }
}

# expect_on_ardours_grid LOG CLOCK MOST_MS: Ardour's own clock has last set off at that clock
expect_on_ardours_grid() {
	last_run own >theirs
	last_run "$1" >ours
	first=$(sum "$(time_of theirs F8) + ($(last_place "$1") - $2) * $CLOCK")
	lateness ours F8 "$first" $CLOCK >late
	expect_between clocks 36 1000 "$(wc -l <late)"
	expect_between "the first clock, in ms" -1 11 "$(head -n 1 late)"
	expect_between "the worst other clock, in ms" 0 "$3" "$(tail -n +2 late | worst)"
	note "first clock: $(head -n 1 late) ms; worst other: $(tail -n +2 late | worst) ms"
}

test_its_time_code_is_chased_at_each_rate() {
	listen "$FAR" wire
	start_seq --card YM3802 --source mtc --tempo 120
	start_ardour MTC
	join_ports 'ardour:MTC out' "$(jack_port 1 out)"
	order 'config:set_send_mtc(true)'
	for rate in 24 25 2997DF 30; do
		order "Session:cfg():set_timecode_format(Timecode.TimecodeFormat.TC$rate)"
		go_to 485000 MustStop
		usleep 300000
		before=$(count wire FB)
		roll
		sleep 1
		go_to 2842000 MustRoll
		sleep 2
		halt
		expect_equal "Continues at $rate" 2 $(($(count wire FB) - before))
		expect_on_ardours_grid wire $((119 * 24)) 1
		expect_between "ms until Stop" -100 100 \
			"$(sum "($(last_time_of wire FC) - $(last_time_of own FC)) * 1000")"
	done
}

# While its transport master is MTC, it ignores Locate.
test_it_obeys_our_machine_control() {
	start_seq --card YM3802 --source internal --mmc send
	start_ardour JACK
	join_ports "$(jack_port 1 in)" 'ardour:MMC in'
	order 'config:set_mmc_control(true)'
	ym3802ctl --card YM3802 locate 9
	usleep 500000
	expect_equal "its sample at bar 9" 768000 "$(ask 'Session:transport_sample()')"
	ym3802ctl --card YM3802 continue
	sleep 1
	is_rolling || fail "it does not roll"
	ym3802ctl --card YM3802 stop
	usleep 500000
	is_rolling && fail "it rolls on"
	expect_between "its sample a second later" 811200 820800 "$(ask 'Session:transport_sample()')"
}

# When its last run would have had its first clock. Ardour 7 counts its Song Position in clocks.
top_of_ardours_song() {
	last_run own >theirs
	sum "$(time_of theirs F8) - $(last_place own) / 6 * $CLOCK"
}

test_it_chases_our_time_code() {
	start_seq --card YM3802 --source internal --mtc 30
	listen "$CLOCK_PORT" port
	start_ardour MTC
	join_ports "$(jack_port 1 in)" 'ardour:MTC in'
	order 'Session:cfg():set_external_sync(true)'
	ym3802ctl --card YM3802 locate 9
	ym3802ctl --card YM3802 continue
	sleep 8
	is_rolling || fail "it does not roll"
	ym3802ctl --card YM3802 stop
	sleep 1
	is_rolling && fail "it rolls on"
	last_run port >ours
	late=$(sum "($(top_of_ardours_song) - $(time_of ours F8) + 16) * 1000")
	note "its lateness: $late ms"
	expect_between "its lateness, in ms" 0 33 "$late"
}

test_it_follows_a_drum_machine_through_jack() {
	mkdir -p /dev/shm
	start_seq --card YM3802 --source midi --jack
	# JACK must not take this end of the cable.
	sleep 60 >/dev/snd/midiC1D0 &
	holder=$!
	start_ardour JACK
	kill "$holder"
	order 'Session:cfg():set_jack_time_master(false), Session:cfg():set_external_sync(true)'
	sleep 1
	{ echo '0 FA' && clocks 0.01 240 120 && echo '5 FC'; } | send "$FAR"
	usleep 500000
	late=$(sum "($(top_of_ardours_song) - $(cat start) - 0.01) * 1000")
	note "its lateness: $late ms"
	expect_between "its lateness, in ms" -6 6 "$late"
	expect_match "the transport" 'BBT: *3\|3\|0000' "$(showtime)"
	expect_between "its clocks" 190 240 "$(count theirs F8)"
	expect_between "its sample after Stop" 239520 240480 "$(ask 'Session:transport_sample()')"
}

# Ardour 7 tells the first tempo and meter throughout, and its own MIDI clock keeps to them.
test_its_change_of_tempo_and_meter_is_followed_through_jack() {
	listen "$FAR" wire
	start_seq --card YM3802 --source jack
	start_ardour JACK
	order '(function() local map = Temporal.TempoMap.write_copy()' \
		'map:set_tempo(Temporal.Tempo(90, 90, 4), Temporal.timepos_t(96000))' \
		'map:set_meter(Temporal.Meter(3, 4), Temporal.timepos_t(96000))' \
		'Temporal.TempoMap.update(map) end)()'
	order 'Session:cfg():set_jack_time_master(true), Session:cfg():set_external_sync(true)'
	sleep 1
	roll
	sleep 5
	halt
	expect_equal transport 'FA FC' "$(transport wire)"
	expect_match log 'tells 120 BPM, but its beats move at about (8[89]|9[0-9]);' "$(cat seq.log)"
	top=$(time_of wire F8)
	expect_between "ms from its own first clock" -1 1 "$(sum "($top - $(time_of own F8)) * 1000")"
	grep F8 wire | tail -n +97 >slower
	lateness slower F8 "$(sum "$top + 2")" 0.02777777778 >late
	note "worst clock at 90 BPM: $(worst <late) ms"
	expect_between clocks 100 120 "$(wc -l <late)"
	expect_between "the worst clock at 90 BPM, in ms" 0 0.5 "$(worst <late)"
}
