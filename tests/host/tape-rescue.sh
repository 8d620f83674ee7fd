# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Recordings from which tape decode could make a wrong map: other signals, and damaged files.

# Four bars at 120 BPM: 384 clocks from 2 s on, in 11 s of audio
before_each() {
	ym3802ctl tape encode --tempo 120 --bars 4 -o stripe.wav >encoded
}

# expect_report AUDIO JQ_CONDITION [OPTION]...
expect_report() {
	audio=$1 condition=$2
	shift 2
	ym3802ctl tape decode "$audio" --json "$@" >report
	jq -e "$condition" report >/dev/null || fail "$audio: not $condition in $(cat report)"
}

expect_no_stripe() {
	expect_refusal "no sync stripe found in [0-9.]+ s of audio: it holds $2" \
		ym3802ctl tape decode "$1" -o map.mid
	[ ! -e map.mid ] || fail "$1: a map was written"
}

# overwrite FILE OFFSET OCTAL_ESCAPES
overwrite() {
	# shellcheck disable=SC2059
	printf "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

test_time_code_is_no_song() {
	for rate in 24 25 29.97 30; do
		ym3802ctl tape encode --ltc $rate --length 8 -o code.wav -f >encoded
		expect_no_stripe code.wav "SMPTE time code at $rate.* from 00:00:00[:;]00"
		for treble in 3000 1500 800; do
			sox -R code.wav dull.wav lowpass $treble lowpass $treble
			expect_no_stripe dull.wav 'SMPTE time code'
		done
		sox -R code.wav double.wav speed 2 lowpass 1500 lowpass 1500
		expect_no_stripe double.wav '(SMPTE time code|sound that is no sync)'
	done
}

test_a_stripe_is_found_beside_louder_time_code() {
	ym3802ctl tape encode --ltc 30 --length 30 --level -1 -o code.wav >encoded
	sox -R -M stripe.wav code.wav both.wav
	expect_report both.wav '.channel == 1 and .clocks == 384'
	expect_refusal 'on channel 2 .*SMPTE.*leave out --channel' \
		ym3802ctl tape decode both.wav --channel 2
	ym3802ctl tape timecode both.wav --json | jq -e '.channel == 2'
}

test_data_of_one_byte_is_no_song() {
	sox -R -n -r 48000 -b 16 leader.wav synth 1 sine 2400
	for baud in 300 600 1200; do
		for byte in 125 000 377; do
			head -c $((baud / 2)) /dev/zero | tr '\000' "\\$byte" |
				minimodem --tx -M 2400 -S 1200 -f data.wav $baud
			expect_no_stripe data.wav 'a data tape'
		done
		sox -V1 leader.wav data.wav led.wav
		expect_no_stripe led.wav 'a data tape'
	done
}

test_a_dump_that_is_mostly_zeroes_is_no_song() {
	for _ in $(seq 12); do printf '\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\177\177\177\177    Bass'; done >dump
	for format in '2400 1200 300' '2400 1200 1200' '1300 2100 600'; do
		# shellcheck disable=SC2086
		set -- $format
		minimodem --tx -M "$1" -S "$2" -f data.wav "$3" <dump
		sox -R -n -r 48000 -b 16 leader.wav synth 1 sine "$1"
		sox -V1 leader.wav data.wav leader.wav led.wav
		expect_no_stripe led.wav 'a data tape'
	done
}

test_a_splice_is_flagged() {
	for seconds in 0.005 0.03 1.01; do
		sox stripe.wav spliced.wav trim 0 =3.007 "+$seconds"
		expect_report spliced.wav '(.jumps | length) == 1 and (.jumps[0] - 3.03 | fabs) < 0.03 and
			(.warnings[0] | test("beat jumps just before 3.0.* splice"))'
	done
	# shellcheck disable=SC2046
	sox stripe.wav stuttering.wav trim 0 $(seq -f '=%.3f +0.007' 2.507 0.5 9)
	expect_report stuttering.wav '(.warnings | length) == 1 and (.warnings[0] | test("in 13 places"))'
}

test_a_stripe_that_sounds_like_data_needs_the_users_word() {
	ym3802ctl tape encode --tempo 150 --bars 4 -o whole.wav >encoded
	expect_report whole.wav '.clocks == 384 and .warnings == []'
	sox whole.wav piece.wav trim 2.51 2
	expect_no_stripe piece.wav 'a data tape.*--not-data'
	expect_report piece.wav '.clocks == 120 and .songs[0].start_uncertain' --not-data

	head -c 150 /dev/zero | tr '\000' '\377' | minimodem --tx -M 1300 -S 2100 -f data.wav 300
	sox -R -n -r 48000 -b 16 leader.wav synth 1 sine 1300
	sox -V1 leader.wav data.wav led.wav
	expect_report led.wav 'any(.warnings[]; test("just like data at 300 baud"))'
}

test_a_song_that_ends_in_a_dropout_says_so() {
	sox stripe.wav before.wav trim 0 9.5 pad 0 0.7
	sox stripe.wav after.wav trim 0 2
	sox before.wav after.wav broken.wav
	expect_report broken.wav '.songs[0].end_uncertain and (.warnings[0] | test("ends in a dropout"))'
}

test_what_there_is_in_place_of_a_stripe_is_named() {
	for wave in sine square sawtooth; do
		for hz in 600 1200 1300; do
			sox -R -n -r 48000 tone.wav synth 3 $wave $hz gain -6
			expect_no_stripe tone.wav "a steady tone of $hz Hz"
		done
	done
	# The filters would make another pitch of the high ones.
	for hz in 100 8000 10000 15000; do
		sox -R -n -r 48000 tone.wav synth 3 sine $hz gain -6
		expect_no_stripe tone.wav 'sound that is no sync signal'
	done
	sox -R -n -r 48000 -b 16 silence.wav trim 0 3
	expect_no_stripe silence.wav silence
	for sound in pinknoise whitenoise 'saw 220 saw 277 saw 330 remix -'; do
		# shellcheck disable=SC2086
		sox -R -n -r 48000 sound.wav synth 3 $sound gain -6
		expect_no_stripe sound.wav 'sound that is no sync signal'
	done
	expect_refusal 'no time code found.*FSK sync stripe' ym3802ctl tape timecode stripe.wav
}

test_a_transfer_that_begins_inside_the_song_is_flagged() {
	expect_report stripe.wav '.warnings == [] and (.songs[0].start_uncertain | not)'
	sox stripe.wav late.wav trim 2.51
	expect_report late.wav '.songs[0].start_uncertain and (.warnings[0] | test("unbroken leader"))'
	expect_match text 'warning: song 1 does not follow' "$(ym3802ctl tape decode late.wav 2>&1)"
}

test_a_wrong_length_in_the_header_loses_nothing() {
	for size in '\0\0\0\0' '\0\0\10\0'; do
		cp stripe.wav stale.wav
		overwrite stale.wav 4 "$size"
		overwrite stale.wav 40 "$size"
		whole='.clocks == 384 and .duration == 11 and (.warnings[0] | test("all was read"))'
		expect_report stale.wav "$whole"
		dd status=none <stale.wav | expect_report - "$whole"
	done
}

test_a_cut_file_says_so() {
	for format in flac w64 ogg; do
		sndfile-convert stripe.wav stripe.$format >converted
		expect_report stripe.$format '.clocks == 384 and .warnings == []'
	done
	head -c $(($(wc -c <stripe.ogg) - 9)) stripe.ogg >cut.ogg
	expect_report cut.ogg 'any(.warnings[]; test("cut short.* before its last page"))'
	for format in wav flac w64; do
		head -c $(($(wc -c <stripe.$format) / 2)) stripe.$format >cut.$format
		expect_report cut.$format '.duration < 7 and any(.warnings[]; test("cut short.* 11.000 s"))'
	done
}

test_an_ogg_file_with_a_hole_or_a_second_part_says_so() {
	sndfile-convert stripe.wav stripe.ogg >converted
	cp stripe.ogg holed.ogg
	overwrite holed.ogg $(($(wc -c <stripe.ogg) / 2)) 'damage'
	expect_refusal 'damaged: [0-9.]+ s are missing inside' ym3802ctl tape decode holed.ogg

	sox stripe.wav long.ogg repeat 19
	cat long.ogg stripe.ogg >chained.ogg
	expect_report chained.ogg 'any(.warnings[]; test("% of the file were not read"))'
}

test_formats_that_like_to_seek_come_through_a_pipe() {
	for format in rf64 caf w64 aiff flac; do
		sndfile-convert stripe.wav stripe.$format >converted
		dd status=none <stripe.$format |
			expect_report - '.clocks == 384 and .duration == 11 and .warnings == []'
	done
}

test_an_mp3_without_a_length_tag_is_read_to_its_end() {
	# The noise takes many bits, from which the length would be guessed far too short.
	sox -R -n -r 48000 -b 16 noise.wav synth 1 whitenoise gain -6
	sox noise.wav stripe.wav both.wav
	lame --quiet -t -V 2 both.wav both.mp3
	expect_report both.mp3 '.clocks == 384 and .duration >= 12 and .warnings == []'
}

test_an_unlikely_tempo_or_speed_gets_a_hint() {
	ym3802ctl tape encode --tempo 240 --bars 4 -o fine.wav >encoded
	expect_report fine.wav '.warnings[0] | test("--ppq 48 gives 120.0")'
	expect_report fine.wav '.clocks == 192 and (.songs[0].tempo | round) == 120 and .warnings == []' --ppq 48

	ym3802ctl tape encode --tempo 80 --bars 4 -o slow.wav >encoded
	sox -R slow.wav double.wav speed 2
	expect_report double.wav '.clocks == 384 and (.warnings[0] | test("double speed"))'
}

test_a_newcomer_is_told_how_to_get_a_map() {
	ym3802ctl tape decode --help >help
	expect_match help '-o writes the tempo map, as a MIDI file' "$(cat help)"
	expect_equal "lines with --card" 0 "$(grep -c -e --card help)"
	expect_match report 'none written; add -o' "$(ym3802ctl tape decode stripe.wav)"
	expect_refusal 'writes SVG, not .png' ym3802ctl tape decode stripe.wav --plot t.png
	[ ! -e t.png ] || fail "t.png was written"
}
