/* The sizes that the greeting promises. port.h or the compiler's command line may set the first three. */
#ifndef ROOM_H
#define ROOM_H

#include "chip.h"
#include "port.h"

#define SPACE_BYTES (CHIP_INPUT_BYTES + CHIP_OUTPUT_BYTES)
/* The protocol's W: the most that one sample can take. */
#define SAMPLE_ROOM (2 * CHIP_OUTPUT_BYTES + (CHIP_OUTPUT_BYTES + 31) / 32 + 1)
#define LEAST_REQUEST_ROOM (3 * SPACE_BYTES + 80)
#define LEAST_REPLY_ROOM (2 * SAMPLE_ROOM)

#ifndef REQUEST_ROOM
#define REQUEST_ROOM (LEAST_REQUEST_ROOM > 384 ? LEAST_REQUEST_ROOM : 384)
#endif
#ifndef REPLY_ROOM
#define REPLY_ROOM (LEAST_REPLY_ROOM > 192 ? LEAST_REPLY_ROOM : 192)
#endif
#ifndef REPLY_SLOTS
#define REPLY_SLOTS (REPLY_ROOM > 192 ? 2 : 4)
#endif

#if REQUEST_ROOM < LEAST_REQUEST_ROOM || REQUEST_ROOM > 32767
#error "REQUEST_ROOM must be from 3 (I + O) + 80 to 32767"
#endif
#if REPLY_ROOM < LEAST_REPLY_ROOM || REPLY_ROOM > 32767
#error "REPLY_ROOM must be from two samples to 32767"
#endif
#if REPLY_SLOTS < 1 || REPLY_SLOTS > 32 || (REPLY_SLOTS & (REPLY_SLOTS - 1))
#error "REPLY_SLOTS must be a power of two up to 32"
#endif
#if SPACE_BYTES > 1024
#error "the protocol addresses 1024 image bytes at most"
#endif

#endif
