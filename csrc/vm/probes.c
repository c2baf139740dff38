#include "vm/probes.h"

void probe_input(Machine *machine, uint32_t number) {
    Run *run = &machine->run;
    bool may_call_back = run->may_call_back;
    run->may_call_back = false;
    if (!machine_load(machine, number)) run->paused = false;
    run->may_call_back = may_call_back;
}

void probe_term(Machine *machine, const Instruction *recall) {
    bool may_call_back = machine->run.may_call_back;
    machine->run.may_call_back = false;
    machine->now.next = recall;
    machine->probe_end = recall + recall->to;
    machine->paid_until = machine->now.program->code;
    machine_run(machine);
    machine->paid_until = machine->now.program->code;
    machine->probe_end = NULL;
    machine->run.may_call_back = may_call_back;
}
