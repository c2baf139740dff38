#include "data/zones.h"

// A name that is no zone's is looked for each time: strangers can make up any number of them.
enum { MISSING_ZONE_COST = 500 };

bool zone_bytes(Run *run, Text name, Value *bytes) {
    const HostFunction *zones = run->options->declarations->zones;
    if (!zones) {
        *bytes = run->options->read_system_zone(run->scratch.source, name);
    } else if (!run->host) {
        return run_fail(run, ERROR_LIMIT, "the option 'zones' is asked only during an evaluation");
    } else {
        Value argument = value_string(name);
        if (!run->host->call(run, zones, &argument, 1, bytes)) return false;
    }
    if (bytes->kind == KIND_STRING) return true;
    *bytes = (Value){.kind = KIND_MISSING};
    return run_charge(run, MISSING_ZONE_COST);
}
