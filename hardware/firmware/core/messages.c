#include "messages.h"

enum { PROTOCOL_VERSION = 1, MORE = 0x80 };

/* A tag is the field's number, then three bits for its wire type. */
#define VARINT(field) ((field) << 3)
#define LENGTH(field) ((field) << 3 | 2)
#define FIXED32(field) ((field) << 3 | 5)

enum { TAG_KIND = VARINT(1), TAG_SEQ = VARINT(2), TAG_NONCE = FIXED32(6) };
enum { TAG_ACK = VARINT(3), TAG_CHECK = VARINT(4), TAG_RESUME = VARINT(5), TAG_CHANGES = LENGTH(7) };
enum {
  TAG_TICKS = VARINT(3),
  TAG_SAMPLES = LENGTH(4),
  TAG_VERSION = VARINT(5),
  TAG_LAYOUT = FIXED32(8),
  TAG_REQUEST_ROOM = VARINT(9),
  TAG_REPLY_ROOM = VARINT(10),
  TAG_REPLY_SLOTS = VARINT(11),
  TAG_CHIP = LENGTH(12),
  TAG_BEHAVIOUR_OPTIONS = FIXED32(13),
  TAG_ALL_OPTIONS = FIXED32(14)
};

/* The take_ functions leave a malformed field where it is, so that the message is not used up. */

static uint8_t take_value(Bytes *rest, uint8_t tag) {
  if (rest->end - rest->at < 2 || rest->at[0] != tag || rest->at[1] & MORE) return 0;
  rest->at += 2;
  return rest->at[-1];
}

static uint32_t take_fixed32(Bytes *rest, uint8_t tag) {
  if (rest->end - rest->at < 5 || rest->at[0] != tag) return 0;
  uint32_t value = 0;
  for (uint8_t i = 4; i > 0; i--) value = value << 8 | rest->at[i];
  rest->at += 5;
  return value;
}

/* A field of bytes that must run to the end of the message. */
static Bytes take_last(Bytes *rest, uint8_t tag) {
  Bytes field = {rest->end, rest->end};
  const uint8_t *at = rest->at;
  if (at == rest->end || *at++ != tag) return field;
  uint32_t length = 0;
  for (uint8_t shift = 0; shift < 28 && at < rest->end; shift += 7) {
    length |= (uint32_t)(*at & ~MORE) << shift;
    if (*at++ & MORE) continue;
    if (length == (uint32_t)(rest->end - at)) {
      field.at = at;
      rest->at = rest->end;
    }
    break;
  }
  return field;
}

bool parse_request(Bytes message, Request *request) {
  request->kind = take_value(&message, TAG_KIND);
  request->seq = take_value(&message, TAG_SEQ);
  request->ack = take_value(&message, TAG_ACK);
  request->check = take_value(&message, TAG_CHECK);
  request->resume = take_value(&message, TAG_RESUME);
  request->nonce = take_fixed32(&message, TAG_NONCE);
  request->changes = take_last(&message, TAG_CHANGES);
  return message.at == message.end;
}

/* Leaves a 0 out. */
static void put_varint(uint8_t tag, uint32_t value) {
  if (value == 0) return;
  frame_put(tag);
  for (; value >= MORE; value >>= 7) frame_put((uint8_t)(value | MORE));
  frame_put((uint8_t)value);
}

static void put_fixed32(uint8_t tag, uint32_t value) {
  frame_put(tag);
  for (uint8_t i = 0; i < 4; i++, value >>= 8) frame_put((uint8_t)value);
}

static void put_bytes(uint8_t tag, const uint8_t *bytes, uint16_t length) {
  put_varint(tag, length);
  while (length--) frame_put(*bytes++);
}

static void begin_reply(uint8_t kind, uint8_t seq) {
  frame_begin();
  put_varint(TAG_KIND, kind);
  put_varint(TAG_SEQ, seq);
}

void send_greeting(uint32_t nonce) {
  begin_reply(GREETING, 0);
  put_varint(TAG_VERSION, PROTOCOL_VERSION);
  put_fixed32(TAG_NONCE, nonce);
  put_fixed32(TAG_LAYOUT, CHIP_LAYOUT);
  put_varint(TAG_REQUEST_ROOM, REQUEST_ROOM);
  put_varint(TAG_REPLY_ROOM, REPLY_ROOM);
  put_varint(TAG_REPLY_SLOTS, REPLY_SLOTS);
  put_bytes(TAG_CHIP, (const uint8_t *)CHIP_NAME, sizeof CHIP_NAME - 1);
  if (CHIP_BEHAVIOUR_OPTIONS != 0) put_fixed32(TAG_BEHAVIOUR_OPTIONS, CHIP_BEHAVIOUR_OPTIONS);
  if (CHIP_ALL_OPTIONS != 0) put_fixed32(TAG_ALL_OPTIONS, CHIP_ALL_OPTIONS);
  frame_end();
}

void send_bare(uint8_t kind, uint8_t seq) {
  begin_reply(kind, seq);
  frame_end();
}

void send_reply(const Reply *reply, uint8_t seq) {
  begin_reply(reply->kind, seq);
  put_varint(TAG_TICKS, reply->ticks);
  put_bytes(TAG_SAMPLES, reply->samples, reply->length);
  frame_end();
}
