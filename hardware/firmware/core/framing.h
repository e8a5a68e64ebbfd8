/* Frames: flags, escapes and the CRC. Knows nothing of messages. */
#ifndef FRAMING_H
#define FRAMING_H

#include <stdint.h>

/* The bytes from `at` up to, but without, `end`. */
typedef struct {
  const uint8_t *at;
  const uint8_t *end;
} Bytes;

/* Waits for a frame whose CRC passes. Its message stays valid until the next call. */
Bytes frame_receive(void);

void frame_begin(void);
void frame_put(uint8_t byte);
void frame_end(void);

#endif
