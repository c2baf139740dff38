#include "data/container.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/collections.h"
#include "data/input.h"
#include "operations/strings.h"

enum { SAMPLED_ELEMENTS = 8, SAMPLED_LEVELS = 3 };

// In steps: finding a float's digits, and finding a table's next key.
enum { FLOAT_COST = 4, KEY_COST = 3 };

// The digits of 1e300 take longer to find than those of 1e3.
static uint64_t float_cost(double real) {
    enum { BITS_PER_STEP = 16 };
    int exponent = 0;
    if (isfinite(real)) (void)frexp(real, &exponent);
    return FLOAT_COST + (uint64_t)abs(exponent) / BITS_PER_STEP;
}

bool container_shape(Run *run, const Value *container, Shape *shape) {
    if (container->kind != KIND_TABLE) {
        *shape = (Shape){container->kind, container->list.count};
        return true;
    }
    if (!run->host->measure(run, container->table.handle, shape)) return false;
    const Type *declared = container->table.declared;
    if (!declared) return true;
    Kinds found = shape->kinds;
    shape->kinds &= declared->kinds;
    return shape->kinds ||
           run_fail(run, ERROR_TYPE, "%s is declared as %s", kinds_noun(run->options->semantics, found).text,
                    type_noun(run->options->semantics, declared).text);
}

bool list_length(Run *run, const Value *list, size_t *length) {
    Shape shape;
    if (!container_shape(run, list, &shape)) return false;
    *length = shape.length;
    return (shape.kinds & KIND_ARRAY) || run_mismatch(run, KIND_ARRAY, "expected an array, found a dictionary");
}

COLD static bool fail_element(Run *run, Fit fit, const Value *key, const Type *declared, const Value *element) {
    Phrase subject = key->kind == KIND_STRING ? phrase_format("the field %s", phrase_quoted(key->text, '\'').text)
                                              : phrase_format("element %" PRId64, key->integer - 1);
    return fail_unfit(run, fit, subject.text, declared, element);
}

static bool table_get(Run *run, const Value *table, Value key, Value *element) {
    const Type *declared = table->table.declared;
    if (run->conceals && key.kind == KIND_STRING && !(declared && declared->fields)) key.marks = MARK_UNLOGGED;
    if (declared) declared = key.kind == KIND_STRING ? type_member(declared, key.text) : declared->element;
    if (!run->host->get(run, table->table.handle, &key, element)) return false;
    if (element->kind == KIND_MISSING) {
        if (key.kind == KIND_STRING) return true;
        *element = value_null();
    }
    if (element->kind == KIND_FLOAT && !run_charge(run, float_cost(element->real))) return false;
    if (element->kind == KIND_STRING && declared && run->options->coerces && !(declared->kinds & KIND_STRING) &&
        !run_charge(run, FLOAT_COST + element->text.length / FOLDED_BYTES_PER_STEP))
        return false;
    Fit fit = admit_data(run, declared, element);
    return fit == FITS || fail_element(run, fit, &key, declared, element);
}

bool list_item(Run *run, const Value *list, size_t index, Value *item) {
    if (!run_charge(run, 1)) return false;
    if (list->kind == KIND_TABLE) return table_get(run, list, value_integer((int64_t)index + 1), item);
    *item = list->list.items[index];
    return true;
}

bool map_find(Run *run, const Value *map, Text key, Value *found) {
    size_t steps_per_probe = 1 + key.length / BYTES_PER_STEP;
    if (map->kind == KIND_TABLE) {
        // The host hashes the key, and may copy it.
        return run_charge(run, 1 + key.length / DECODED_BYTES_PER_STEP) &&
               table_get(run, map, value_string(key), found);
    }
    for (size_t low = 0, high = map->list.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (!run_charge(run, steps_per_probe)) return false;
        int order = text_compare(key, map->list.items[2 * middle].text);
        if (order == 0) {
            *found = map->list.items[2 * middle + 1];
            return true;
        }
        if (order < 0) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    *found = (Value){.kind = KIND_MISSING};
    return true;
}

// Null for a missing key. Even one that map_keys gave can be, if a callback has removed it since.
static bool map_item(Run *run, const Value *map, Text key, Value *item) {
    if (!map_find(run, map, key, item)) return false;
    if (item->kind == KIND_MISSING) *item = value_null();
    return true;
}

typedef struct Listing {
    Run *run;
    size_t count;
    Value *keys; // NULL only counts them
    bool has_failed;
} Listing;

static bool take_key(Listing *listing, const Value *key) {
    Run *run = listing->run;
    if (key->kind == KIND_MISSING)
        return run_mismatch(run, KIND_DICTIONARY, "the keys of a host's object cannot be listed");
    if (key->kind != KIND_STRING)
        return run_mismatch(run, KIND_DICTIONARY, "a table that is not an array has a key that is not a string");
    if (!run_charge(run, KEY_COST)) return false;
    listing->count++;
    if (!listing->keys) return true;
    Value *kept = array_extend(run, listing->keys, 1);
    return kept && string_copy(run, key->text, kept);
}

static bool visit_key(void *context, const Value *key) {
    Listing *listing = context;
    listing->has_failed = !take_key(listing, key);
    return !listing->has_failed;
}

static bool list_keys(const Value *table, Listing *listing) {
    listing->run->host->list_keys(listing->run, table->table.handle, visit_key, listing);
    return !listing->has_failed;
}

bool map_size(Run *run, const Value *map, size_t *size) {
    Listing listing = {.run = run};
    if (map->kind == KIND_TABLE && !list_keys(map, &listing)) return false;
    *size = map->kind == KIND_TABLE ? listing.count : map->list.count;
    return true;
}

bool keys_sort(Run *run, Value *entries, size_t count, size_t values_per_entry) {
    size_t steps_per_round = count / 2;
    for (size_t i = 0; i < count; i++) steps_per_round += entries[i * values_per_entry].text.length / BYTES_PER_STEP;
    for (size_t merged = 1; merged < count; merged *= 2) {
        if (!run_charge(run, steps_per_round)) return false;
    }
    if (!run_charge_memory(run, count, values_per_entry * sizeof(Value))) return false;
    sort_stably(&run->scratch, entries, count, values_per_entry * sizeof(Value), order_strings);
    return true;
}

bool map_keys(Run *run, const Value *map, Value *keys) {
    Value found = value_empty_array();
    if (map->kind == KIND_TABLE) {
        Listing listing = {run, .keys = &found};
        if (!list_keys(map, &listing) || !keys_sort(run, (Value *)found.list.items, found.list.count, 1)) return false;
    } else {
        Value *items = array_extend(run, &found, map->list.count);
        if (!items) return false;
        for (size_t i = 0; i < map->list.count; i++) items[i] = map->list.items[2 * i];
    }
    *keys = found;
    return true;
}

bool elements_open(Run *run, const Value *container, Kinds kinds, uint32_t depth, Elements *elements) {
    Shape shape;
    if (!run_descend(run, depth + 1) || !run_charge(run, 1) || !container_shape(run, container, &shape)) return false;
    *elements = (Elements){shape.kinds & kinds ? container : NULL, NULL, shape.length};
    if ((shape.kinds & kinds) != KIND_DICTIONARY) return true;
    Value keys;
    if (!map_keys(run, container, &keys)) return false;
    *elements = (Elements){container, keys.list.items, keys.list.count};
    return true;
}

bool elements_get(Run *run, const Elements *elements, size_t index, Value *element) {
    if (elements->keys ? !map_item(run, elements->container, elements->keys[index].text, element)
                       : !list_item(run, elements->container, index, element))
        return false;
    return element->kind != KIND_PREPARED ||
           run_fail(run, ERROR_TYPE, "this table has a prepared list in it, which only listed(x, list) can search");
}

static bool fields_conform(Run *run, const Value *record, const NameMap *fields, uint32_t depth, bool *conforms) {
    if (!run_descend(run, depth + 1)) return false;
    for (uint32_t i = 0; i < fields->count && *conforms; i++) {
        Value field;
        if (!map_item(run, record, fields->entries[i].name, &field) ||
            !value_conforms(run, &field, fields->entries[i].value, depth + 1, conforms))
            return false;
    }
    return true;
}

bool value_conforms(Run *run, const Value *value, const Type *type, uint32_t depth, bool *conforms) {
    *conforms = type_admits(run->options->semantics, type, value);
    if (!*conforms || !(value->kind & KINDS_CONTAINER)) return true;
    if (type->fields) return fields_conform(run, value, type->fields, depth, conforms);
    if (!type->element) return true;
    if (type_is_any(run->options->semantics, type->element)) {
        Shape shape;
        if (!container_shape(run, value, &shape)) return false;
        *conforms = (shape.kinds & type->kinds) != 0;
        return true;
    }
    Elements elements;
    if (!elements_open(run, value, type->kinds, depth, &elements)) return false;
    *conforms = elements.container != NULL;
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < elements.count && *conforms; i++) {
        Value element;
        if (!elements_get(run, &elements, i, &element) ||
            !value_conforms(run, &element, type->element, depth + 1, conforms))
            return false;
        elements_release(run, mark);
    }
    return true;
}

// What is looked at must not depend on the order of a Lua table, which differs from process to process. So it is all
// of a record's fields and the first of a list's elements, but nothing of a dictionary, which has no first.
static bool check_sample(Run *run, const Value *table, int levels) {
    const Type *declared = table->kind == KIND_TABLE ? table->table.declared : NULL;
    if (!declared || declared->dynamic || levels == 0 || !run->host->is_plain(run, table->table.handle)) return true;
    Shape shape;
    if (!container_shape(run, table, &shape)) return false;
    size_t count = declared->fields ? declared->fields->count : size_least(shape.length, SAMPLED_ELEMENTS);
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < count; i++) {
        Value key = declared->fields ? value_string(declared->fields->entries[i].name) : value_integer((int64_t)i + 1);
        Value element;
        key.marks = MARK_UNLOGGED;
        if (!table_get(run, table, key, &element) || !check_sample(run, &element, levels - 1)) return false;
        elements_release(run, mark);
    }
    return true;
}

bool table_check_sample(Run *run, const Value *table) {
    if (run->options->checks_only_reads) return true;
    uint64_t steps_left = run->steps_left;
    uint64_t memory_left = run->memory_left;
    run->steps_left = run->memory_left = UINT64_MAX;
    bool fits = check_sample(run, table, SAMPLED_LEVELS);
    run->steps_left = steps_left;
    run->memory_left = memory_left;
    return fits;
}
