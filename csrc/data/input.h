// Inputs: the variables and tags that a source reads, and how what the host supplies becomes a value of the dialect.
#ifndef EXPR_DATA_INPUT_H
#define EXPR_DATA_INPUT_H

#include "value/run.h"

struct Input;

// One way to read an input. The same tag reads differently inside a string and outside one.
//
// A value is "raw" as the host supplies it. To "admit" it is to make it the dialect's, and check it against its type.
typedef struct Reading {
    // Turns the host's raw value into the dialect's, in place. It is never charged: in a rule set, only the first rule
    // to read an input would pay.
    bool (*admit)(Run *run, const struct Input *input, Value *value);
    // The raw kinds that `admit` would leave as they are, if the dialect has them and the input is undeclared.
    Kinds unchanged;
    // The kinds that it gives whatever is declared; none if that depends on the declaration.
    Kinds always;
    // Null is possible even when the declared type rules it out.
    bool tolerates_missing;
} Reading;

typedef struct Input {
    // "price" or "FRO::PagesCount". A tag's name lies in the source, between its two tildes.
    const char *name;
    uint32_t length;
    uint32_t component_length; // 0 for a variable
    const Reading *reading;
    const Type *declared;  // or NULL
    uint16_t unchanged;    // the raw kinds that need no admitting; an integer must still fit
    uint16_t key;          // the host's own note of where it keeps the name
    uint16_t variable_key; // the same, for a variable that is always read from the env; otherwise 0
    bool is_secret;
    bool shares_name;        // with another of the program's inputs, which reads it in another way
    bool is_bound;           // p:bind has fixed its raw value, so the env is not asked
    bool is_unreached;       // in a book: none of the names that were asked for can read it
    bool had_component;      // p:bind has found its component, but not the name
    bool may_lack_component; // its component is declared as one that may be missing or null
    bool is_tolerant;        // it is null, whatever the dialect, if it is missing, null or blank
    bool is_row_number;      // in a batch; anywhere else it is an ordinary variable
} Input;

enum { TAG_SEPARATOR_LENGTH = 2 };

static inline Text input_name(const Input *input) { return (Text){input->name, input->length}; }
static inline bool input_is_tag(const Input *input) { return input->component_length > 0; }
static inline Text tag_spelling(const Input *tag) { return (Text){tag->name - 1, tag->length + 2}; }
static inline Text tag_component(const Input *tag) { return (Text){tag->name, tag->component_length}; }
static inline Text tag_member(const Input *tag) {
    return text_from(input_name(tag), tag->component_length + TAG_SEPARATOR_LENGTH);
}

// Whether the member is written %Name%; and the Name of one that is.
static inline bool tag_is_field(const Input *tag) {
    Text member = tag_member(tag);
    return member.length > 2 && member.bytes[0] == '%' && member.bytes[member.length - 1] == '%';
}

static inline Text tag_field(const Input *tag) { return text_between(tag_member(tag), 1, tag_member(tag).length - 1); }

// The names that the host looks an input up by: a variable's own or a tag's component, the member, and the field.
typedef enum NamePart { PART_FIRST, PART_MEMBER, PART_FIELD } NamePart;

static inline int input_part_count(const Input *input) { return input_is_tag(input) ? 2 + tag_is_field(input) : 1; }

static inline Text input_part(const Input *input, NamePart part) {
    if (part == PART_FIRST) return input_is_tag(input) ? tag_component(input) : input_name(input);
    return part == PART_MEMBER ? tag_member(input) : tag_field(input);
}

// "the tag ~A::b~" or "the variable 'x'".
Phrase input_noun(const Input *input);

// A speller for the member of a tag, without the percent signs of a field.
Speller tag_speller(const Input *tag);

// Turns the host's raw value into the dialect's, as the input's reading does.
bool input_admit(Run *run, const Input *input, Value *value);

typedef enum Fit {
    FITS,
    UNFIT_KIND,
    UNFIT_RANGE,
    UNFIT_PRECISION, // a whole number that the dialect's floats would round
    UNFIT_NOT_FINITE,
    UNFIT_DECLARATION,
    UNFIT_TEXT, // it does not spell a value of its declared type
} Fit;

// Converts a raw value to the dialect's kinds and checks it against `declared`, which may be NULL. Setting the fault is
// left to fail_unfit, because the words that name the value are worth making only if it does not fit.
Fit admit_value(const Run *run, const Type *declared, Value *value);

// The same for an input or an element, whose text the option `coerce` may first read as its declared type.
Fit admit_data(const Run *run, const Type *declared, Value *value);

COLD bool fail_unfit(Run *run, Fit fit, const char *subject, const Type *declared, const Value *value);

// The raw value that has these digits: exact if the dialect can hold it so. It is infinite if it is too large.
Value raw_number(const Semantics *semantics, const Digits *digits);

// Whether a missing input counts as an empty one.
bool input_may_be_missing(const Options *options, const Input *input);

// The dialect's own hint for a name, or NULL.
const char *find_name_hint(const Semantics *semantics, Text name);

// Whether some language has this word for null.
bool is_word_for_null(Text name);

// The end of a message about an input that does not exist. The speller has been offered those that do.
Phrase hint_for_input(const Semantics *semantics, const Input *input, Speller *speller);

// The name error for a raw KIND_MISSING, with the nearest name that the host has.
COLD bool fail_missing(Run *run, const Input *input, const Value *missing);

// Offers a speller the keys of a host table.
void offer_table_keys(Run *run, Handle table, Speller *speller);

// A variable.
extern const Reading variable_reading;
bool admit_variable(Run *run, const Input *input, Value *value);

#endif
