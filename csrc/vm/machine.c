#include "vm/machine.h"

const Entry *activation_entry(const Activation *activation) {
    const Entry *entry = activation->program->entries;
    size_t place = (size_t)(activation->next - activation->program->code);
    for (uint32_t count = activation->program->entry_count; count > 1; count -= count / 2) {
        if (entry[count / 2].start <= place) entry += count / 2;
    }
    return entry;
}
