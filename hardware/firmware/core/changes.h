/* Runs a request's changes on the pins, and records the samples. */
#ifndef CHANGES_H
#define CHANGES_H

#include "messages.h"

/* A new host's copy of the outputs is all zeros. */
void forget_reported(void);

/* Fills the whole of `reply`, as DONE, MISMATCH or FULL. */
void run_changes(Bytes changes, bool check, Reply *reply);

#endif
