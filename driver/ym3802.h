/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the driver's files offer each other. Functions need ym3802_lock(),
 * unless they create something or their section says otherwise.
 *
 * Most of them only change the driver's state. The chip follows in the
 * *_configure() and *_update() steps, which ym3802_unlock() runs.
 */
#ifndef YM3802_H
#define YM3802_H

#include <linux/platform_device.h>
#include <sound/core.h>
#include <sound/rawmidi.h>
#include <sound/timer.h>

#include "state.h"

#define YM3802_NAME		"YM3802"
#define YM3802_DRIVER		"snd-ym3802"

/* When something happened, and whether that is a guess (YM3802_EVENT_IS_ESTIMATED) */
struct ym3802_moment {
	ktime_t time;
	u16 flags;
};

static inline bool ym3802_can(const struct ym3802 *chip, u32 capabilities)
{
	return (chip->info.capabilities & capabilities) == capabilities;
}

static inline struct ym3802_moment ym3802_now(const struct ym3802 *chip)
{
	return (struct ym3802_moment) { .time = chip->now };
}

static inline ktime_t ym3802_time_left(ktime_t deadline)
{
	return deadline == KTIME_MAX ? KTIME_MAX : max_t(s64, deadline - ktime_get(), 0);
}

/* Needs no lock. */
static inline bool ym3802_is_gone(const struct ym3802 *chip)
{
	return READ_ONCE(chip->card->shutdown);
}

static inline u8 ym3802_clkm_bit(const struct ym3802 *chip)
{
	return chip->fast_clkm ? YM_CLKM_IS_1_MHZ : 0;
}

static inline u8 ym3802_ticks_per_clock(const struct ym3802 *chip)
{
	return chip->settings[YM3802_TICKS_PER_QUARTER] / YM3802_CLOCKS_PER_QUARTER;
}

static inline bool ym3802_host_drives(const struct ym3802 *chip)
{
	return chip->settings[YM3802_CLOCK_SOURCE] == YM3802_SOURCE_HOST || chip->listener;
}

static inline bool ym3802_is_master(const struct ym3802 *chip)
{
	return chip->clock.source == YM3802_SOURCE_INTERNAL && !chip->clock.by_host;
}

static inline bool ym3802_follows(const struct ym3802 *chip)
{
	return chip->clock.source == YM3802_SOURCE_MIDI && !chip->clock.by_host;
}

static inline bool ym3802_tape_has(const struct ym3802 *chip, enum ym3802_tape_direction direction)
{
	return chip->tape.owner && chip->tape.direction == direction;
}

/* It is open, or has yet to send what its last writer left. */
static inline bool ym3802_port_is_active(const struct ym3802_port *port)
{
	return port->substream || port->leftover_bytes;
}

static inline bool ym3802_line_is_taken(const struct ym3802 *chip)
{
	return chip->midi_in.substream || ym3802_port_is_active(&chip->midi_out) ||
	       chip->tape.owner;
}

static inline bool ym3802_clock_is_taken(const struct ym3802 *chip)
{
	return chip->listener || chip->sync.in.substream ||
	       ym3802_port_is_active(&chip->sync.out) || chip->timers.ticks_open ||
	       READ_ONCE(chip->timers.general_started);
}

/* module.c; no lock */
struct ym3802_legacy_board {
	int slot;
	u32 clk_hz;
	u32 clkm_hz;
	u32 clkf_hz;
	struct resource range;
};

int ym3802_card_new(struct device *dev, struct snd_card **card);

/* card.c; no lock */
extern struct platform_driver ym3802_driver;

/* board.c; no lock */
int ym3802_board_get(struct ym3802 *chip, struct platform_device *pdev);

/* access.c */
u8 ym3802_read(struct ym3802 *chip, u8 reg);
void ym3802_write(struct ym3802 *chip, u8 reg, u8 value);
void ym3802_set(struct ym3802 *chip, u8 reg, u8 value);
void ym3802_strobe(struct ym3802 *chip, u8 reg, u8 strobes);
void ym3802_clear_counter_interrupt(struct ym3802 *chip, u8 irq);
void ym3802_distribute(struct ym3802 *chip, u8 targets, u8 status);
void ym3802_load_timer(struct ym3802 *chip, u8 timer, u16 units, bool restart);
void ym3802_reset(struct ym3802 *chip);

/* wiring.c */
enum ym3802_wiring_fault ym3802_wiring_test(struct ym3802 *chip, u32 *lines);
bool ym3802_wiring_is_good(struct ym3802 *chip);
void ym3802_wiring_report(struct ym3802 *chip, enum ym3802_wiring_fault fault, u32 lines);

/* traits.c */
void ym3802_find_traits(struct ym3802 *chip);

/* setup.c */
void ym3802_set_up(struct ym3802 *chip);
void ym3802_configure(struct ym3802 *chip);
void ym3802_shut_down(struct ym3802 *chip, enum ym3802_state state);

/* service.c */
int ym3802_service_create(struct ym3802 *chip);
void ym3802_lock(struct ym3802 *chip);
void ym3802_unlock(struct ym3802 *chip);
void ym3802_kick(struct ym3802 *chip);	/* any context */
void ym3802_wake_at(struct ym3802 *chip, ktime_t time);
void ym3802_progress(struct ym3802 *chip);
int ym3802_wait(struct ym3802 *chip, ktime_t deadline);
ktime_t ym3802_deadline(s32 timeout_ms);	/* any context */

/* irq.c */
int ym3802_irq_create(struct ym3802 *chip);
void ym3802_dispatch(struct ym3802 *chip);
void ym3802_irq_update(struct ym3802 *chip);

/* health.c */
#define YM3802_VECTOR_MARK	0xa0
#define YM3802_POLL_US		1000

void ym3802_health_init(struct ym3802 *chip);
void ym3802_complain(struct ym3802 *chip, const char *fault, const char *advice);
bool ym3802_polls(const struct ym3802 *chip);
void ym3802_poll_around(struct ym3802 *chip, ktime_t expected);
bool ym3802_irq_is_stuck(const struct ym3802 *chip);
bool ym3802_health_note_interrupt(struct ym3802 *chip, bool had_cause, s64 gap_ns);
bool ym3802_verify(struct ym3802 *chip);
void ym3802_health_check(struct ym3802 *chip);
void ym3802_health_update(struct ym3802 *chip);

/* refresh.c */
void ym3802_refresh(struct ym3802 *chip);

/* names.c */
struct ym3802_setting_names {
	const char *proc;
	const char *control;		/* or NULL */
	const char *const *values;	/* or NULL for a number */
};

extern const struct ym3802_setting_names ym3802_setting_names[YM3802_SETTINGS];

/* settings.c; only a change needs the lock */
#define YM3802_MIN_TIMER_US	500
#define YM3802_MAX_TIMER_US	131000

void ym3802_settings_init(struct ym3802 *chip);
const u32 *ym3802_setting_bauds(const struct ym3802 *chip, enum ym3802_setting_id id);
bool ym3802_setting_applies(const struct ym3802 *chip, enum ym3802_setting_id id);
int ym3802_setting_describe(const struct ym3802 *chip, struct ym3802_setting_info *info);
int ym3802_settings_change(struct ym3802 *chip, const struct ym3802_setting *changes, u32 count);

/* line.c */
void ym3802_list_bauds(struct ym3802 *chip);
bool ym3802_baud_is_listed(const u32 *list, u32 baud);
bool ym3802_line_sends_midi(const struct ym3802 *chip);
void ym3802_line_configure(struct ym3802 *chip);
void ym3802_line_rewrite_input(struct ym3802 *chip);
void ym3802_line_rewrite_output(struct ym3802 *chip);
void ym3802_line_update(struct ym3802 *chip);
void ym3802_line_await(struct ym3802 *chip);

/* tx.c */
void ym3802_tx_forget(struct ym3802 *chip);
void ym3802_tx_interrupt(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_tx_update(struct ym3802 *chip);
bool ym3802_tx_insert_position(struct ym3802 *chip, u16 sixteenths);
bool ym3802_tx_takes_realtime(struct ym3802 *chip);
void ym3802_tx_note_realtime(struct ym3802 *chip);

/* drain.c */
#define YM3802_STUCK_MS		500

bool ym3802_tx_has_bytes(struct ym3802 *chip);
void ym3802_tx_clear(struct ym3802 *chip);
void ym3802_tx_watch(struct ym3802 *chip);
int ym3802_tx_drain(struct ym3802 *chip);
int ym3802_tx_await_stop_bit(struct ym3802 *chip);

/* rx.c */
void ym3802_rx_configure(struct ym3802 *chip);
void ym3802_rx_interrupt(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_rx_drain(struct ym3802 *chip);
void ym3802_rx_line_interrupt(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_rx_update(struct ym3802 *chip);

/* port.c */
void ym3802_port_init(struct ym3802_port *port);
void ym3802_port_attach(struct ym3802_port *port, struct snd_rawmidi_substream *substream);
void ym3802_port_trigger(struct ym3802 *chip, struct ym3802_port *port, bool up); /* atomic */
bool ym3802_port_deliver(struct ym3802_port *port, u8 byte);
bool ym3802_port_fetch(struct ym3802_port *port, u8 *byte);
void ym3802_port_acknowledge(struct ym3802_port *port, size_t still_waiting);
bool ym3802_port_has_bytes(const struct ym3802_port *port);
void ym3802_port_keep_leftovers(struct ym3802_port *port);
void ym3802_port_drop_leftovers(struct ym3802_port *port);
void ym3802_port_discard(struct ym3802_port *port);
int ym3802_rawmidi_create(struct ym3802 *chip, int device, const char *name,
			  const struct snd_rawmidi_ops *in, const struct snd_rawmidi_ops *out);

/* midi.c */
int ym3802_midi_create(struct ym3802 *chip);

/* sync.c */
int ym3802_sync_create(struct ym3802 *chip);
void ym3802_sync_update(struct ym3802 *chip);

/* tally.c */
void ym3802_tally_configure(struct ym3802 *chip);
void ym3802_tally_sample(struct ym3802 *chip);
void ym3802_tally_carry_interrupt(struct ym3802 *chip, struct ym3802_moment when);
u8 ym3802_tally_phase(const struct ym3802 *chip);

/* clock.c */
void ym3802_clock_configure(struct ym3802 *chip);
bool ym3802_clock_interrupts(const struct ym3802 *chip);
void ym3802_clock_interrupt(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_clock_catch_up(struct ym3802 *chip);
void ym3802_clock_passed(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_clock_from_source(struct ym3802 *chip, struct ym3802_moment when);
u32 ym3802_clock_interval(const struct ym3802 *chip);

/* master.c */
void ym3802_master_start(struct ym3802 *chip);
void ym3802_master_update(struct ym3802 *chip);
u32 ym3802_master_count(const struct ym3802 *chip);
void ym3802_master_advance(struct ym3802 *chip, u32 clocks);
bool ym3802_master_is_clear_until(const struct ym3802 *chip, ktime_t until);

/* song.c */
u64 ym3802_song_next_clock(const struct ym3802 *chip);
u64 ym3802_song_tick(const struct ym3802 *chip);
void ym3802_song_refresh(struct ym3802 *chip);
bool ym3802_song_clicks_at(const struct ym3802 *chip, u64 clock);
void ym3802_song_clock(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_song_foresee(const struct ym3802 *chip, struct ym3802_message *message);
void ym3802_song_move(struct ym3802 *chip, const struct ym3802_message *message,
		      struct ym3802_moment when);
void ym3802_song_announce(struct ym3802 *chip, const struct ym3802_message *message,
			  struct ym3802_moment when);

/* transport.c */
bool ym3802_transport_forward(struct ym3802 *chip, const struct ym3802_message *message);
bool ym3802_transport_execute(struct ym3802 *chip, struct ym3802_message *message);
void ym3802_transport_update(struct ym3802 *chip);
ktime_t ym3802_transport_patience(const struct ym3802 *chip, ktime_t begin);
int ym3802_transport_request(struct ym3802 *chip, const struct ym3802_transport *transport);

/* follow.c */
void ym3802_follow_end(struct ym3802 *chip);
void ym3802_follow_overrun(struct ym3802 *chip);
void ym3802_follow_prepare(struct ym3802 *chip, const u8 *bytes, unsigned int count);
void ym3802_follow_message(struct ym3802 *chip, u8 status, u16 data, struct ym3802_moment when);
void ym3802_follow_update(struct ym3802 *chip);

/* pulses.c */
void ym3802_pulses_configure(struct ym3802 *chip);
void ym3802_pulses_lose_place(struct ym3802 *chip);
void ym3802_pulses_follow(struct ym3802 *chip, const struct ym3802_message *message);
void ym3802_pulses_update(struct ym3802 *chip);

/* timer.c */
int ym3802_alsa_timer_create(struct ym3802 *chip, int device, const char *name,
			     const struct snd_timer_hardware *hardware, struct snd_timer **timer);
int ym3802_timer_create(struct ym3802 *chip);
bool ym3802_timer_is_wanted(const struct ym3802 *chip);
u32 ym3802_timer_period_ns(const struct ym3802 *chip);	/* any context */
void ym3802_timer_interrupt(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_timer_update(struct ym3802 *chip);

/* playback.c */
int ym3802_playback_create(struct ym3802 *chip);
void ym3802_playback_report(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_playback_interrupt(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_playback_update(struct ym3802 *chip);

/* carrier.c */
void ym3802_carrier_configure(struct ym3802 *chip);
void ym3802_carrier_check(struct ym3802 *chip, struct ym3802_moment when);
void ym3802_carrier_update(struct ym3802 *chip);

/* tape.c */
int ym3802_tape_open(struct ym3802 *chip, struct ym3802_client *client,
		     const struct ym3802_tape_open *request);
int ym3802_tape_transfer(struct ym3802 *chip, struct ym3802_client *client,
			 struct ym3802_tape_data *data, enum ym3802_tape_direction direction);
int ym3802_tape_close(struct ym3802 *chip, struct ym3802_client *client, u32 flags);

/* events.c */
void ym3802_emit_to(struct ym3802 *chip, struct ym3802_client *client,
		    enum ym3802_event_type type, u32 value, struct ym3802_moment when);
void ym3802_emit(struct ym3802 *chip, enum ym3802_event_type type, u32 value,
		 struct ym3802_moment when);
void ym3802_subscribe(struct ym3802 *chip, struct ym3802_client *client, u32 types);
bool ym3802_has_events(struct ym3802_client *client);	/* no lock */
int ym3802_fetch_events(struct ym3802 *chip, struct ym3802_client *client,
			struct ym3802_event_read __user *user);	/* no lock */

/* status.c */
void ym3802_get_status(struct ym3802 *chip, struct ym3802_status *status);

/* ioctl.c; no lock */
int ym3802_ioctl(struct ym3802 *chip, struct ym3802_client *client, unsigned int command,
		 void __user *user);

/* hwdep.c */
int ym3802_hwdep_create(struct ym3802 *chip);

/* controls.c */
int ym3802_controls_create(struct ym3802 *chip);

/* pins.c */
int ym3802_pins_create(struct ym3802 *chip);
void ym3802_pins_configure(struct ym3802 *chip);

/* gpiochip.c; no lock */
void ym3802_gpiochips_exit(void);

/* proc.c */
int ym3802_proc_create(struct ym3802 *chip);

#endif
