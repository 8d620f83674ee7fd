# SPDX-License-Identifier: GPL-2.0-or-later
# Draws the clocks' wander as an SVG bar chart. The scale is logarithmic, from 10 µs to 10 s.

{ measured[$1] = $2 }

function x_of(microseconds) {
	return LEFT + DECADE * (log(microseconds < 10 ? 10 : microseconds) / log(10) - 1)
}

function duration(microseconds) {
	if (microseconds < 1000)
		return sprintf("%.0f µs", microseconds)
	return microseconds < 1e6 ? sprintf("%.3g ms", microseconds / 1e3) : \
		sprintf("%.3g s", microseconds / 1e6)
}

function text(x, y, anchor, words) {
	printf "<text x='%.0f' y='%d' text-anchor='%s'>%s</text>\n", x, y, anchor, words
}

function bar(y, source, name, colour, load) {
	text(LEFT - 8, y + 12, "end", name)
	wander = measured["wander_" source "_" load]
	printf "<rect x='%d' y='%d' width='%.0f' height='15' fill='%s'/>\n", LEFT, y,
		x_of(wander) - LEFT, colour
	text(x_of(wander) + 6, y + 12, "start", duration(wander))
}

function group(y, load, title, remark) {
	text(12, y + 31, "start", title)
	text(12, y + 50, "start", remark)
	bar(y, "card", "YM3802", "#1764ab", load)
	bar(y + 19, "jack_clock", "jack_midi_clock", "#999", load)
	bar(y + 38, "loop", "Real-time loop", "#999", load)
	bar(y + 57, "queue", "ALSA queue", "#999", load)
}

END {
	LEFT = 240
	DECADE = 72
	print "<svg xmlns='http://www.w3.org/2000/svg' width='700' height='440'",
		"font-family='sans-serif' font-size='13'>"
	print "<rect width='700' height='440' fill='white'/>"
	text(350, 22, "middle", "Wander of a 120 BPM MIDI clock, peak to peak, on the simulated board")
	for (tick = 10; tick <= 1e7; tick *= 10) {
		printf "<path d='M%.0f 36V408' stroke='#ddd'/>\n", x_of(tick)
		text(x_of(tick), 426, "middle", duration(tick))
	}
	group(44, "idle", "Idle", "")
	group(136, "late", "Host late", "by up to 0.3 ms")
	group(228, "later", "Host late", "by up to 2 ms")
	group(320, "both", "That, and", "the wire full")
	print "</svg>"
}
