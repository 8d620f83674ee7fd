#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# How late ym3802-seq play and aplaymidi put notes on the wire, as "name value". The songs are the
# densest of openttd-openmsx, and of each the stretch with the most messages.
set -euo pipefail
cd "$(dirname "$0")/../.."

SONGS=${SONGS:-4}
QUARTERS=${QUARTERS:-32}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/songs"

in_order() {
	midicsv "$1" | LC_ALL=C sort -s -t, -k2,2n
}

# Messages a second
density() {
	in_order "$1" | LC_ALL=C awk -F', ' -v tempo=500000 '
		$3 == "Header" { ppq = $6 }
		$2 > tick { seconds += ($2 - tick) / ppq * tempo / 1e6; tick = $2 }
		$3 == "Tempo" { tempo = $4 }
		$3 ~ /_c$/ { count++ }
		END { print count / seconds }'
}

# As one track at one tempo. It starts after the set-up, which only ym3802-seq would send ahead.
excerpt() {
	in_order "$1" | LC_ALL=C awk -F', ' -v OFS=', ' -v quarters="$QUARTERS" -v tempo=500000 '
		$3 == "Header" { ppq = $6 }
		$3 == "Tempo" { tempo = $4 }
		$3 ~ /_c$/ && $2 > 0 { line[++count] = $0; tick[count] = $2; tempo_at[count] = tempo }
		END {
			for (first = last = 1; last <= count; last++) {
				while (tick[last] - tick[first] >= quarters * ppq)
					first++
				if (last - first > to - from) { from = first; to = last }
			}
			print "0, 0, Header, 0, 1", ppq "\n1, 0, Start_track\n1, 0, Tempo", tempo_at[from]
			for (i = from; i <= to; i++) {
				$0 = line[i]; $1 = 1; $2 -= (int(tick[from] / ppq) - 1) * ppq
				print
			}
			print 1, $2, "End_track\n0, 0, End_of_file"
		}'
}

# lateness SONG.csv LOG: of each note in ms, counted from the note that came soonest
lateness() {
	awk -F',? ' '
		$3 == "Header" { ppq = $6 }
		$3 == "Tempo" { tempo = $4 }
		$3 == "Note_on_c" && $6 { due[++notes] = $2 / ppq * tempo / 1000 }
		$2 ~ /^9.$/ && NF == 4 && $4 != "00" {
			heard++
			late[heard] = $1 * 1000 - due[heard]
			if (heard == 1 || late[heard] < least) least = late[heard]
		}
		END {
			if (heard != notes) { print FILENAME ": " heard " of " notes " notes" >"/dev/stderr"; exit 1 }
			for (i = 1; i <= notes; i++) print late[i] - least
		}' "$1" "$2"
}

# spread NAME: of the numbers on standard input
spread() {
	sort -g | awk -v name="$1" '{ late[NR] = $1 } END {
		print name "_median", late[int((NR + 1) / 2)]
		print name "_p99", late[int((NR * 99 + 99) / 100)]
		print name "_worst", late[NR] }'
}

for song in /usr/share/games/openttd/baseset/openmsx/*.mid; do
	echo "$(density "$song") $song"
done | sort -gr | sed -n "1,${SONGS}s/^[^ ]* //p" | while read -r song; do
	name=$(basename "$song" .mid)
	excerpt "$song" >"$work/$name.csv"
	csvmidi "$work/$name.csv" "$work/songs/$name.mid"
done

tests/vm/run --timeout 3600 --copy "$work/songs" --out "$work" tests/bench/songs-guest.sh >&2
for player in play clocked aplaymidi; do
	for song in "$work"/*.csv; do
		lateness "$song" "${song%.csv}.$player" | tee -a "$work/$player.all" |
			spread "$(basename "$song" .csv)_$player"
	done
	spread "songs_$player" <"$work/$player.all"
done
