/* The session: which requests run, and the stored replies that let each run only once. */
#include "changes.h"
#include "hardware.h"
#include "messages.h"

enum { SEQUENCE_MASK = 127 };

static bool in_session, halted;
static uint8_t next;
/* How many of the requests before `next` have a reply in `slots`. */
static uint8_t stored;
static Reply slots[REPLY_SLOTS];

static uint8_t distance(uint8_t earlier, uint8_t later) { return (later - earlier) & SEQUENCE_MASK; }

static void start_session(uint32_t nonce) {
  in_session = true;
  halted = false;
  next = stored = 0;
  forget_reported();
  send_greeting(nonce);
}

static void accept_run(const Request *request, Reply *reply) {
  if (halted && !request->resume) {
    reply->kind = REFUSED;
    reply->ticks = reply->length = 0;
  } else {
    run_changes(request->changes, request->check, reply);
    halted = reply->kind != DONE;
  }
  next = (next + 1) & SEQUENCE_MASK;
  if (stored < REPLY_SLOTS) stored++;
}

static void answer_run(const Request *request) {
  const uint8_t seq = request->seq;
  const uint8_t age = distance(seq, next);
  Reply *reply = &slots[seq % REPLY_SLOTS];
  if (!in_session) {
    send_bare(NO_SESSION, seq);
  } else if (age > 0 && age <= stored) {
    send_reply(reply, seq);
  } else if (seq != next || distance(request->ack, seq) >= REPLY_SLOTS) {
    send_bare(OUT_OF_ORDER, seq);
  } else {
    accept_run(request, reply);
    send_reply(reply, seq);
  }
}

int main(void) {
  pins_start();
  serial_start();
  for (;;) {
    Request request;
    if (!parse_request(frame_receive(), &request)) continue;
    if (request.kind == HELLO) start_session(request.nonce);
    else if (request.kind == PING) send_bare(PONG, request.seq);
    else if (request.kind == RUN) answer_run(&request);
  }
}
