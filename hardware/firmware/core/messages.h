/* The part of Protocol Buffers that board.proto needs of a board. */
#ifndef MESSAGES_H
#define MESSAGES_H

#include <stdbool.h>
#include <stdint.h>

#include "framing.h"
#include "room.h"

enum {
  HELLO = 1,
  PING = 2,
  RUN = 3,
  GREETING = 8,
  PONG = 9,
  DONE = 10,
  MISMATCH = 11,
  FULL = 12,
  REFUSED = 13,
  OUT_OF_ORDER = 14,
  NO_SESSION = 15
};

typedef struct {
  uint8_t kind, seq, ack, check, resume;
  uint32_t nonce;
  Bytes changes;
} Request;

/* The reply to an accepted RUN. */
typedef struct {
  uint8_t kind;
  uint32_t ticks;
  uint16_t length;
  uint8_t samples[REPLY_ROOM];
} Reply;

/* False unless the whole message is a request's fields, in their order. The kind is the caller's to check. */
bool parse_request(Bytes message, Request *request);

void send_greeting(uint32_t nonce);
/* A reply that has only a kind and a sequence number. */
void send_bare(uint8_t kind, uint8_t seq);
void send_reply(const Reply *reply, uint8_t seq);

#endif
