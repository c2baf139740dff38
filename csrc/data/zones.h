// The rules of time zones, as the bytes of TZif files.
#ifndef EXPR_DATA_ZONES_H
#define EXPR_DATA_ZONES_H

#include "value/run.h"

// Gives the zone's file as a string that lasts until the next call, or KIND_MISSING if there is no such zone. An
// operation may ask for only one zone, since it may pause as a host function does.
//
// While constants are folded, the system's zones can be read. The host's own cannot, and give a limit error.
bool zone_bytes(Run *run, Text name, Value *bytes);

#endif
