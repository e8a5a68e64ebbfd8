#include "framing.h"

#include <stdbool.h>

#include "hardware.h"
#include "room.h"

enum { FLAG = 0x7E, ESCAPE = 0x7D, FLIP = 0x20, CRC_BYTES = 4 };

#define CRC_START UINT32_C(0xFFFFFFFF)
#define CRC_RESIDUE UINT32_C(0xDEBB20E3)

/* A CRC is linear, so a byte's table entry is the XOR of those of its bits. */
#define TERM(n, bit, value) ((n) & (bit) ? UINT32_C(value) : 0)
#define ENTRY(n)                                                                 \
  (TERM(n, 1, 0x77073096) ^ TERM(n, 2, 0xEE0E612C) ^ TERM(n, 4, 0x076DC419) ^    \
   TERM(n, 8, 0x0EDB8832) ^ TERM(n, 16, 0x1DB71064) ^ TERM(n, 32, 0x3B6E20C8) ^  \
   TERM(n, 64, 0x76DC4190) ^ TERM(n, 128, 0xEDB88320))
#define ENTRIES_4(n) ENTRY(n), ENTRY(n + 1), ENTRY(n + 2), ENTRY(n + 3)
#define ENTRIES_16(n) ENTRIES_4(n), ENTRIES_4(n + 4), ENTRIES_4(n + 8), ENTRIES_4(n + 12)
#define ENTRIES_64(n) ENTRIES_16(n), ENTRIES_16(n + 16), ENTRIES_16(n + 32), ENTRIES_16(n + 48)

static const uint32_t CRC_TABLE[256] ROM = {ENTRIES_64(0), ENTRIES_64(64), ENTRIES_64(128), ENTRIES_64(192)};

static uint8_t body[REQUEST_ROOM];
static uint32_t sent_crc;

static uint32_t crc_step(uint32_t crc, uint8_t byte) {
  return (crc >> 8) ^ rom_u32(&CRC_TABLE[(uint8_t)(crc ^ byte)]);
}

/* Reads up to the next flag. Returns the length of the message, or 0 if that was no good frame. */
static uint16_t read_body(void) {
  uint32_t crc = CRC_START;
  uint16_t length = 0;
  bool escaped = false;
  bool fits = true;
  for (uint8_t byte; (byte = serial_read()) != FLAG;) {
    if (escaped) {
      byte ^= FLIP;
      escaped = false;
    } else if (byte == ESCAPE) {
      escaped = true;
      continue;
    }
    crc = crc_step(crc, byte);
    if (length < sizeof body) body[length++] = byte;
    else fits = false;
  }
  return fits && !escaped && length > CRC_BYTES && crc == CRC_RESIDUE ? length - CRC_BYTES : 0;
}

Bytes frame_receive(void) {
  uint16_t length;
  do length = read_body();
  while (length == 0);
  return (Bytes){body, body + length};
}

void frame_begin(void) {
  sent_crc = CRC_START;
  serial_write(FLAG);
}

void frame_put(uint8_t byte) {
  sent_crc = crc_step(sent_crc, byte);
  if (byte == FLAG || byte == ESCAPE) {
    serial_write(ESCAPE);
    byte ^= FLIP;
  }
  serial_write(byte);
}

void frame_end(void) {
  uint32_t crc = ~sent_crc;
  for (uint8_t i = 0; i < CRC_BYTES; i++, crc >>= 8) frame_put((uint8_t)crc);
  serial_write(FLAG);
}
