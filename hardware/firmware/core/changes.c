#include "changes.h"

#include <string.h>

#include "hardware.h"

/* An operation is T NN AAAAA. */
enum { TICK = 0x80, COUNT_SHIFT = 5, MAX_COUNT = 3, ADDRESS = 0x1F, PAGE_BYTES = 32 };

static const uint8_t PIN_BITS[SPACE_BYTES] ROM = {CHIP_INPUT_MASKS, CHIP_OUTPUT_MASKS};

/* The inputs, then the expected outputs. */
static uint8_t space[SPACE_BYTES];
/* The pins lag behind `space`. Applying is slow on shift registers, so it is done only then. */
static bool inputs_stale;
static uint8_t sampled[CHIP_OUTPUT_BYTES];
static uint8_t reported[CHIP_OUTPUT_BYTES];

/* The list of samples being written. */
static struct {
  uint8_t *at;
  /* Its latest operation, if that could take one more tick. */
  uint8_t *open;
  uint8_t page;
} list;

void forget_reported(void) { memset(reported, 0, sizeof reported); }

static void write_space(uint16_t address, uint8_t byte) {
  if (address >= SPACE_BYTES) return;
  space[address] = byte & rom_u8(&PIN_BITS[address]);
  if (address < CHIP_INPUT_BYTES) inputs_stale = true;
}

static void sample(void) {
  if (inputs_stale) pins_apply(space);
  inputs_stale = false;
  pins_sample(sampled);
  for (uint16_t i = 0; i < CHIP_OUTPUT_BYTES; i++) sampled[i] &= rom_u8(&PIN_BITS[CHIP_INPUT_BYTES + i]);
}

/* Neighbouring bytes share a write, so this never takes more than the protocol's simplest encoding. */
static void append_sample(void) {
  for (uint16_t i = 0; i < CHIP_OUTPUT_BYTES;) {
    if (sampled[i] == reported[i]) {
      i++;
      continue;
    }
    if (i / PAGE_BYTES != list.page) *list.at++ = list.page = (uint8_t)(i / PAGE_BYTES);
    list.open = list.at++;
    const uint8_t address = i & ADDRESS;
    uint8_t count = 0;
    for (; count < MAX_COUNT && i < CHIP_OUTPUT_BYTES && sampled[i] != reported[i]; count++, i++)
      *list.at++ = reported[i] = sampled[i];
    *list.open = (uint8_t)(count << COUNT_SHIFT | address);
  }
}

static void append_tick(void) {
  if (!list.open) {
    list.open = list.at++;
    *list.open = TICK;
  } else if (!(*list.open & TICK)) {
    *list.open |= TICK;
    list.open = NULL;
  } else if (++*list.open == (TICK | ADDRESS)) {
    list.open = NULL;
  }
}

/* DONE if the clock was pulsed; otherwise the reason to stop. */
static uint8_t tick(bool check, Reply *reply) {
  sample();
  if (check && memcmp(sampled, space + CHIP_INPUT_BYTES, sizeof sampled) != 0) return MISMATCH;
  if (list.at - reply->samples > REPLY_ROOM - 2 * SAMPLE_ROOM) return FULL;
  append_sample();
  append_tick();
  pins_clock();
  reply->ticks++;
  return DONE;
}

/* An operation whose data bytes are cut short ends the list, and has no effect. */
static uint8_t run_operations(Bytes changes, bool check, Reply *reply) {
  uint16_t page_start = 0;
  while (changes.at < changes.end) {
    const uint8_t operation = *changes.at++;
    const uint8_t count = operation >> COUNT_SHIFT & MAX_COUNT;
    const uint8_t address = operation & ADDRESS;
    if (count > changes.end - changes.at) break;
    for (uint8_t i = 0; i < count; i++) write_space(page_start + address + i, *changes.at++);
    if (operation & TICK) {
      for (uint8_t ticks = count ? 1 : address + 1; ticks > 0; ticks--) {
        const uint8_t outcome = tick(check, reply);
        if (outcome != DONE) return outcome;
      }
    } else if (count == 0) {
      page_start = address * PAGE_BYTES;
    }
  }
  sample();
  return DONE;
}

void run_changes(Bytes changes, bool check, Reply *reply) {
  list.at = reply->samples;
  list.open = NULL;
  list.page = 0;
  reply->ticks = 0;
  reply->kind = run_operations(changes, check, reply);
  append_sample();
  reply->length = (uint16_t)(list.at - reply->samples);
}
