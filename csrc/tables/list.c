#include "tables/list.h"

#include <limits.h>
#include <math.h>

#include "operations/numbers.h"

const PreparedType list_type = {"a list", true};

bool list_has(Run *run, const List *list, const Value *subject, bool *is_listed) {
    Codes codes;
    // A list has no not(...), so any item that is found will do.
    if (!scale_find(run, &list->scale, subject, 1, &codes)) return false;
    *is_listed = list->members[codes.first / CHAR_BIT] >> codes.first % CHAR_BIT & 1;
    return true;
}

// A number is read as its own digits would be, whatever mark the list's strings have.
static bool read_number(const CellReader *reader, const Value *number, CellItems *items) {
    Run *run = reader->run;
    if (number->kind == KIND_FLOAT && !isfinite(number->real))
        return run_fail(run, ERROR_VALUE, "it is not a finite number");
    if (number->kind == KIND_FLOAT && reader->kind == CELL_INTEGER && !float_is_modest(number->real))
        return run_fail(run, ERROR_VALUE, "it is too large for a float to hold exactly; give it as a string");
    Digits digits = number_digits(number);
    size_t places = digits_places(&digits);
    size_t length = digits_plain_length(&digits, places);
    char *bytes = arena_allocate(&run->scratch, length);
    digits_write_plain(&digits, places, bytes);
    CellReader plain = {run, &(Conventions){.mark = '.', .dates = text_of("")}, reader->kind, reader->places};
    return items_read(&plain, SYNTAX_LINE, (Text){bytes, length}, items);
}

bool list_add(ScaleDraft *draft, const CellReader *reader, const Value *item) {
    CellItems items;
    if (!(item->kind & (KIND_STRING | kind_values(reader->kind)))) {
        return run_fail(reader->run, ERROR_TYPE, "it is %s, but the list's kind takes %s",
                        item->kind == KIND_BOOLEAN  ? "a Boolean"
                        : item->kind & KINDS_NUMBER ? "a number"
                                                    : "no string, number or Boolean",
                        kind_is_numeric(reader->kind)  ? "numbers"
                        : reader->kind == CELL_BOOLEAN ? "Booleans"
                                                       : "strings");
    }
    bool is_read =
        item->kind & KINDS_NUMBER
            ? read_number(reader, item, &items)
            : items_read(reader, SYNTAX_LINE,
                         item->kind == KIND_STRING ? item->text : text_of(item->boolean ? "1" : "0"), &items);
    return is_read && scale_add(draft, reader->run, &items);
}

List list_finish(ScaleDraft *draft) {
    Range *ranges = NULL;
    List list = {{&list_type, sizeof list}, draft->stretch_count, scale_finish(draft, &ranges), NULL};
    size_t size = list.scale.blank / CHAR_BIT + 1;
    uint8_t *members = arena_zeros(draft->home, size);
    Side all = side_of_ranges(0, ranges, draft->stretch_count, draft->work);
    for (uint32_t i = 0; i < all.count; i++) {
        for (uint32_t code = all.ranges[i].low; code < all.ranges[i].high; code++)
            members[code / CHAR_BIT] |= 1U << code % CHAR_BIT;
    }
    list.members = members;
    return list;
}
