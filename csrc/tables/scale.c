#include "tables/scale.h"

// ---- Searching

bool code_set_lists(const CodeSet *set, uint32_t code) {
    uint32_t low = 0;
    for (uint32_t high = set->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (set->ranges[middle].high <= code) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < set->count && set->ranges[low].low <= code;
}

// "a.example.com" is in that domain, in "example.com" and in "com".
static bool find_domains(Run *run, const Scale *scale, Text host, Numbers *found) {
    for (size_t start = 0; start < host.length; start++) {
        if (start > 0 && host.bytes[start - 1] != '.') continue;
        if (!run_charge(run, 1 + (host.length - start) / SEARCHED_BYTES_PER_STEP)) return false;
        uint32_t code = keys_find(scale->keys, text_from(host, start));
        if (code != NO_KEY && !numbers_add(run, found, code)) return false;
    }
    return true;
}

static bool find_text(Run *run, const Scale *scale, Text key, uint32_t most, Codes *codes) {
    Numbers *found = &codes->several;
    uint32_t own = scale->kind == CELL_DOMAIN || scale->keys->count == 0 ? NO_KEY : keys_find(scale->keys, key);
    if (scale->kind == CELL_DOMAIN && !find_domains(run, scale, key, found)) return false;
    if (scale->finder) {
        if (!finder_search(run, scale->finder, key, most, found)) return false;
        for (uint32_t i = 0; i < found->count; i++) found->items[i] += scale->keys->count;
        if (own != NO_KEY && found->count > 0 && !numbers_add(run, found, own)) return false;
    }
    codes->first = found->count > 0 ? found->items[0] : own != NO_KEY ? own : scale->blank - 1;
    if (found->count == 1) found->count = 0;
    return true;
}

static COLD bool refuse_type(Run *run, const Scale *scale, const Value *subject) {
    const Semantics *semantics = run->options->semantics;
    Kinds wanted = kind_values(scale->kind);
    const char *advice = wanted == KINDS_NUMBER && subject->kind == KIND_STRING ? "; read the text with number(text)"
                         : scale->kind == CELL_STRING && (subject->kind & KINDS_NUMBER)
                             ? "; if it holds numbers, give it the kind number or integer"
                             : "";
    run_fail(run, ERROR_TYPE, "this is %s, but the column or list is searched with %s%s",
             kinds_noun(semantics, subject->kind).text,
             wanted == KINDS_NUMBER ? "a number" : kinds_noun(semantics, wanted).text, advice);
    return run_blame(run, subject, 1);
}

bool scale_find(Run *run, const Scale *scale, const Value *subject, uint32_t most, Codes *codes) {
    *codes = (Codes){.first = scale->blank};
    if (subject->kind == KIND_NULL) return true;
    if (subject->kind == KIND_STRING && !is_visible_ascii(text_at(subject->text, 0))) {
        size_t length = text_trim_lines(subject->text).length;
        if (!run_charge_decoding(run, subject->text.length - length)) return false;
        if (length == 0) return true;
    }
    if (!(subject->kind & kind_values(scale->kind))) return refuse_type(run, scale, subject);
    KeySpace space;
    Text key;
    if (!subject_key(run, scale->kind, subject, &space, &key)) return false;
    if (!kind_is_sorted(scale->kind)) return find_text(run, scale, key, most, codes);
    codes->first = keys_rank(scale->keys, key);
    return true;
}

// ---- Adding cells

// An item, until its codes are known. `low` and `high` are places in the draft's maps, or NO_KEY for no bound.
typedef struct Stretch {
    ItemForm form;
    uint32_t low;
    uint32_t high;
} Stretch;

// The place of a key in one of the maps, which gets its own copy of a new one. `*written` grows in step with the map.
static uint32_t intern(ScaleDraft *draft, NameMap *map, Text **written, Text key, Text source) {
    uint32_t count = map->count;
    NameEntry *entry = (NameEntry *)((char *)name_map_place(map, draft->work, key) - offsetof(NameEntry, value));
    if (map->count == count) return (uint32_t)(entry - map->entries);
    entry->name.bytes = arena_copy(draft->work, key.bytes, key.length);
    if (draft->keeps_written) {
        *written = arena_make_room(draft->work, *written, count, sizeof(Text));
        (*written)[count] = (Text){arena_copy(draft->work, source.bytes, source.length), source.length};
    }
    return count;
}

static uint32_t add_key(ScaleDraft *draft, Text key, Text source) {
    return key.length == 0 ? NO_KEY : intern(draft, &draft->keys, &draft->written, key, source);
}

// A short pattern can be a long program, so the size of the file does not bound what they take.
static const Pattern *keep_pattern(ScaleDraft *draft, Run *run, Text source) {
    const Prepared *compiled = (const Prepared *)finder_compile(run, source);
    if (!compiled) return NULL;
    if (compiled->size > draft->pattern_room) {
        run_fail(run, ERROR_LIMIT, "the patterns up to this one take more memory than is allowed (limits.memory)");
        return NULL;
    }
    draft->pattern_room -= compiled->size;
    return arena_copy(draft->home, compiled, compiled->size);
}

static bool add_sought(ScaleDraft *draft, Run *run, const CellItem *item, uint32_t *place) {
    char *bytes = arena_allocate(&run->scratch, item->key.length + 1);
    bytes[0] = (char)item->form;
    memcpy(bytes + 1, item->key.bytes, item->key.length);
    Text name = {bytes, item->key.length + 1};
    bool is_new = !name_map_get(&draft->sought, name);
    Sought sought = {item->form, .pattern = NULL};
    if (is_new && item->form == ITEM_PATTERN && !(sought.pattern = keep_pattern(draft, run, item->key))) return false;

    *place = intern(draft, &draft->sought, &draft->written_sought, name, item->written);
    NameEntry *entry = &draft->sought.entries[*place];
    sought.key = text_from(entry->name, 1);
    if (is_new) entry->value = arena_copy(draft->work, &sought, sizeof sought);
    return true;
}

bool scale_add(ScaleDraft *draft, Run *run, const CellItems *items) {
    for (const CellItem *item = items->items; item && item < items->items + items->count; item++) {
        Stretch stretch = {item->form, NO_KEY, NO_KEY};
        if (item->form >= ITEM_PREFIX) {
            if (!add_sought(draft, run, item, &stretch.low)) return false;
        } else {
            stretch.low = add_key(draft, item->key, item->written);
            stretch.high = add_key(draft, item->past, item->written_past);
        }
        draft->stretches = arena_make_room(draft->work, draft->stretches, draft->stretch_count, sizeof stretch);
        draft->stretches[draft->stretch_count++] = stretch;
    }
    return true;
}

// ---- Finishing

typedef struct Cut {
    uint64_t head;
    const NameEntry *entry;
} Cut;

static int order_cuts(const void *a, const void *b) {
    const Cut *left = a;
    const Cut *right = b;
    if (left->head != right->head) return left->head < right->head ? -1 : 1;
    return text_compare(left->entry->name, right->entry->name);
}

// Puts `keys`, and what they were read from, in order. Returns the code of the stretch that starts at each, by the
// place that it had.
static uint32_t *sort_keys(ScaleDraft *draft, Text *keys) {
    uint32_t count = draft->keys.count;
    Cut *cuts = arena_allocate(draft->work, count * sizeof *cuts);
    for (uint32_t i = 0; i < count; i++) cuts[i] = (Cut){key_head(keys[i]), &draft->keys.entries[i]};
    sort_stably(draft->work, cuts, count, sizeof *cuts, order_cuts);
    uint32_t *codes = arena_allocate(draft->work, count * sizeof *codes);
    const Text *written = draft->written ? arena_copy(draft->work, draft->written, count * sizeof(Text)) : NULL;
    for (uint32_t i = 0; i < count; i++) {
        ptrdiff_t place = cuts[i].entry - draft->keys.entries;
        codes[place] = i + 1;
        keys[i] = cuts[i].entry->name;
        if (written) draft->written[i] = written[place];
    }
    return codes;
}

static const Finder *finish_sought(ScaleDraft *draft) {
    uint32_t count = draft->sought.count;
    Sought *items = arena_allocate(draft->work, count * sizeof *items);
    for (uint32_t i = 0; i < count; i++) {
        items[i] = *(const Sought *)draft->sought.entries[i].value;
        if (!draft->keeps_written) continue;
        draft->written = arena_make_room(draft->work, draft->written, draft->keys.count + i, sizeof(Text));
        draft->written[draft->keys.count + i] = draft->written_sought[i];
    }
    return count > 0 ? finder_build(items, count, draft->home, draft->work) : NULL;
}

// `codes` is what sort_keys gave, if the kind is sorted.
static Range range_of(const Scale *scale, const uint32_t *codes, Stretch stretch) {
    if (stretch.form == ITEM_BLANK) return (Range){scale->blank, scale->blank + 1};
    if (stretch.form == ITEM_RANGE) {
        return (Range){codes && stretch.low != NO_KEY ? codes[stretch.low] : 0,
                       codes && stretch.high != NO_KEY ? codes[stretch.high] : scale->blank};
    }
    uint32_t code = stretch.low + (stretch.form == ITEM_KEY ? 0 : scale->keys->count);
    return (Range){code, code + 1};
}

Scale scale_finish(ScaleDraft *draft, Range **ranges) {
    uint32_t count = draft->keys.count;
    Text *keys = arena_allocate(draft->work, count * sizeof *keys);
    for (uint32_t i = 0; i < count; i++) keys[i] = draft->keys.entries[i].name;
    const uint32_t *codes = kind_is_sorted(draft->kind) ? sort_keys(draft, keys) : NULL;
    // An address differs from run to run, so it serves as a seed.
    uint32_t seed = (uint32_t)hash_mix((uintptr_t)keys, 0);
    Scale scale = {draft->kind, count + draft->sought.count + 1,
                   codes ? keys_sorted(draft->home, keys, count) : keys_hashed(draft->home, keys, count, seed), NULL};
    scale.finder = finish_sought(draft);
    *ranges = arena_allocate(draft->work, draft->stretch_count * sizeof(Range));
    for (uint32_t i = 0; i < draft->stretch_count; i++) (*ranges)[i] = range_of(&scale, codes, draft->stretches[i]);
    return scale;
}
