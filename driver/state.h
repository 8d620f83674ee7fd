/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver knows about a chip. ym3802.lock guards all that names no other guard. */
#ifndef YM3802_STATE_H
#define YM3802_STATE_H

#include <linux/atomic.h>
#include <linux/bitmap.h>
#include <linux/hrtimer.h>
#include <linux/kfifo.h>
#include <linux/kthread.h>
#include <linux/math.h>
#include <linux/ratelimit.h>
#include <linux/rtmutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <sound/control.h>

#include "time/prediction.h"
#include "chip/regs.h"
#include "core/midi_parser.h"
#include "uapi/sound/ym3802.h"

#define YM3802_SETTINGS		(YM3802_IN_STOP_BITS + 1)
#define YM3802_EVENT_TYPES	(YM3802_EVENT_DROPOUT + 1)
#define YM3802_COUNTERS		(YM3802_COUNT_RECOVERIES + 1)

struct ym3802_access {
	struct ym3802_bus *bus;
	struct gpio_desc *reset;
	u8 shadow[YM_REGISTERS];
	DECLARE_BITMAP(known, YM_REGISTERS);
	ktime_t clocking_ready;
	ktime_t timers_ready;
	u32 cycle_ns;			/* what a write after a read takes on this board */
};

struct ym3802_service {
	int irq;			/* or 0 */
	atomic64_t stamp;		/* of an interrupt that is yet to be served, or 0 */
	raw_spinlock_t worker_lock;	/* guards worker */
	struct kthread_worker *worker;
	struct kthread_work work;
	struct hrtimer timer;
	ktime_t timer_due;
	ktime_t wake_at;
	bool again;			/* a step has made work for an earlier one */
	ktime_t thread_left_at;		/* the interrupt thread's own */
	bool found_cause;		/* since the interrupt thread last ran */
	wait_queue_head_t waiters;
	unsigned int progress;
};

struct ym3802_health {
	ktime_t heard_at;		/* the last look at the interrupts */
	ktime_t verify_at;
	ktime_t retry_at;
	ktime_t refresh_at;
	u8 refreshed_group;
	ktime_t doubted_until;		/* after a fault, which may not be over */
	ktime_t interrupted_at;
	unsigned int idle_interrupts;	/* back to back, and with no cause */
	ktime_t storm_lasts_until;
	u8 missed_interrupts;
	struct ratelimit_state log_limit;
};

/* One end of a rawmidi device, whose trigger comes in atomic context */
struct ym3802_port {
	spinlock_t lock;		/* guards the next four, and each transfer */
	struct snd_rawmidi_substream *substream;
	bool triggered;
	size_t complete;		/* written bytes whose copying has ended */
	size_t fetched;			/* those of them that are on their way to the wire */
	atomic_t dropped;		/* written bytes thrown away, and not yet counted */
	struct list_head leftovers;	/* what ALSA would not wait for; these go first */
	size_t leftover_bytes;
};

/* One direction of the serial line, as the chip is set */
struct ym3802_line {
	u8 rate;
	u8 format;
	bool is_midi;
	u32 bit_ns;
	u32 frame_ns;
};

struct ym3802_tx {
	struct ym3802_line line;
	bool breaking;
	bool changing;			/* the line is to change, and takes no more bytes */
	ktime_t change_by;
	ktime_t resume_at;
	u8 queued;			/* at most this many bytes are in the FIFO */
	ktime_t busy_until;		/* all that was queued has gone by then */
	ktime_t data_until;		/* likewise, for FIFO-Tx alone, or 0 */
	ktime_t realtime_until;		/* FIFO-ITx is empty by then */
	bool stuck;
	struct ym3802_stream stream;
	u8 restore_status;		/* running status that an insertion has cancelled */
	bool stop_at_boundary;
	bool writer_left;		/* its last message ends with its leftovers */
	DECLARE_KFIFO(inserted, u8, 4);
	u32 owed_clocks;
	bool fenced;			/* the driver's own bytes are in the FIFO */
};

struct ym3802_rx {
	struct ym3802_line line;
	ktime_t drained_at;
	ktime_t look_at;		/* for a break, or 0 */
	struct ym3802_stream stream;
	bool sensed;
};

/* The recording counter runs freely, and the song position is derived from it. */
struct ym3802_tally {
	u8 rate;			/* counts to a clock */
	u64 count;
	u64 clock_end;			/* the count at the end of the last clock */
	ktime_t sampled_at;
	bool wrapped;
	bool adrift;			/* rounds may be missing, so clock_end may be wrong */
	int lead;			/* clocks counted, less those that the song has had */
};

struct ym3802_beat {
	ktime_t last_at;
	u32 interval_ns;		/* or 0 */
};

struct ym3802_clock {
	enum ym3802_source source;	/* the one in effect */
	bool by_host;
	bool on_wire;
	struct ym3802_beat passed;
	struct ym3802_beat heard;	/* from a source that is only listened to */
	u32 heard_count;
};

/* Periods are in timer units, with a binary fraction. */
struct ym3802_master {
	u32 tempo;
	u16 reload;
	s64 reload_excess;		/* over the period for which it was chosen */
	s64 error;			/* of the next clock, against the ideal grid */
	bool stale;			/* a clock has come since the reload was chosen */
	bool stopped;
	struct ym3802_cadence cadence;
};

struct ym3802_song {
	u64 clock;
	u8 phase;			/* ticks since that clock */
	bool on_clock;			/* else that clock is yet to come */
	bool running;
};

/* A clock, transport or position message, and the song as it leaves it */
struct ym3802_message {
	u8 status;
	bool running;
	u16 sixteenths;
	u64 next_clock;
	u64 clocks_before;		/* YM3802_COUNT_CLOCKS when it came */
};

/* A message from an ioctl, which lives on the stack of the caller */
struct ym3802_request {
	struct list_head link;
	struct ym3802_message message;
	int result;
};

struct ym3802_follow {
	DECLARE_KFIFO(backlog, struct ym3802_message, 64);
	ktime_t give_up_at;
	bool overran;			/* FIFO-Rx has lost bytes */
	u8 head_at_overrun;		/* of FIFO-IRx, until the surviving bytes are read */
	bool held_clocks;		/* FIFO-IRx may have lost clocks */
};

struct ym3802_sync {
	struct ym3802_port in;
	struct ym3802_port out;
	struct ym3802_stream stream;
	struct ym3802_message message;	/* written and not yet carried out, if it has a status */
	ktime_t fetched_at;
};

struct ym3802_pulses {
	bool sync_running;
	bool click_running;
};

struct ym3802_timers {
	struct snd_timer *general;
	struct snd_timer *ticks;
	bool general_started;		/* set by ALSA in atomic context */
	bool ticks_started;		/* likewise */
	bool ticks_open;
	u32 period_ns;			/* while the general timer runs, else 0 */
	struct ym3802_cadence cadence;
	u64 reported_tick;
	bool playback_armed;
	u64 playback_count;		/* the recording count that it is armed for */
};

/* The histories have a bit for each look at the demodulator, the newest lowest. */
struct ym3802_carrier_watch {
	enum ym3802_carrier state;
	bool negative;
	bool dropout;			/* as last reported */
	ktime_t look_at;
	u8 looks;
	u32 slow;
	u32 fast;
	u32 pin;
	u32 mark;			/* of a stripe; data idles at mark */
};

struct ym3802_tape {
	struct ym3802_client *owner;
	enum ym3802_tape_direction direction;
	u32 baud;
	DECLARE_KFIFO(bytes, u8, 2048);
};

enum ym3802_state {
	YM3802_PROBING,
	YM3802_ONLINE,
	YM3802_OFFLINE,
	YM3802_SUSPENDED,
	YM3802_GONE,
};

/* Lives as long as the card, which may be longer than the device and its bus. */
struct ym3802 {
	struct snd_card *card;
	struct device *dev;
	struct ym3802_info info;	/* constant after probe */
	struct u32_fract timer_unit;	/* in seconds; likewise */
	bool fast_clkm;			/* 1 MHz, not 0.5; likewise */
	bool leaving;

	struct rt_mutex lock;
	enum ym3802_state state;
	ktime_t now;
	u32 settings[YM3802_SETTINGS];
	bool reconfigure;
	u64 counters[YM3802_COUNTERS];
	struct snd_ctl_elem_id controls[YM3802_SETTINGS];

	struct list_head clients;	/* changes need both locks; either does for reading */
	spinlock_t clients_lock;	/* lets a client be found without the bus */
	u32 subscribed;
	struct ym3802_client *listener;
	struct list_head requests;

	struct ym3802_access access;
	struct ym3802_service service;
	struct ym3802_health health;
	struct ym3802_port midi_in;
	struct ym3802_port midi_out;
	struct ym3802_tx tx;
	struct ym3802_rx rx;
	struct ym3802_tally tally;
	struct ym3802_clock clock;
	struct ym3802_master master;
	struct ym3802_song song;
	struct ym3802_follow follow;
	struct ym3802_sync sync;
	struct ym3802_pulses pulses;
	struct ym3802_timers timers;
	struct ym3802_carrier_watch carrier;
	struct ym3802_tape tape;
	u8 pins_held;
	u8 pins_driven;
	u8 pin_levels;
};

/* One open descriptor of the hwdep device */
struct ym3802_client {
	struct list_head link;
	const struct file *file;
	u32 types;
	bool has_alarm;
	struct ym3802_alarm alarm;
	wait_queue_head_t readers;
	struct mutex read_lock;		/* one reader at a time */
	spinlock_t lock;		/* guards the ring below */
	u64 written;
	u64 fetched;
	struct ym3802_event events[];
};

#endif
