#include "rules/reasoning.h"

#include "rules/axes.h"

enum {
    MOST_SIDES = 32,
    // Each AND of two ORs multiplies their boxes. A condition may make this many sides and ranges for each of its
    // parts.
    WORK_PER_PIECE = 96,
    STEPS_PER_RULE = 100,
    MOST_TRIED_VALUES = 64,
    MOST_GAPS = 1000,
};

typedef struct Boxes {
    Box *items;
    uint32_t count;
} Boxes;

// Which of a rule's two sets of boxes is meant. When in doubt, the first grows and the second shrinks.
typedef enum Certainty { MAY_HOLD, IS_SURE } Certainty;

typedef struct Reasoner {
    const Inquiry *inquiry;
    Arena *arena;
    Axes axes;
    uint64_t steps;

    // For the condition in hand.
    Certainty certainty;
    int64_t work_left;
    Finding *false_parts;
    uint32_t false_part_count;
    Text culprit; // the subject that has last made a box empty
} Reasoner;

static void report(const Reasoner *reasoner, Finding finding) {
    reasoner->inquiry->report(reasoner->inquiry->context, &finding);
}

// ---- From claims to boxes

static const Boxes nowhere = {NULL, 0};

static void add_box(Reasoner *reasoner, Boxes *boxes, Box box) {
    boxes->items = arena_make_room(reasoner->arena, boxes->items, boxes->count, sizeof box);
    boxes->items[boxes->count++] = box;
}

static Boxes only(Reasoner *reasoner, Box box) { return (Boxes){arena_copy(reasoner->arena, &box, sizeof box), 1}; }

static Boxes everywhere(Reasoner *reasoner) { return only(reasoner, (Box){.count = 0}); }

static bool is_empty(Reasoner *reasoner, const Box *box) {
    for (uint32_t i = 0; i < box->count; i++) {
        reasoner->work_left -= 1 + box->sides[i].count;
        if (box->sides[i].count > 0) continue;
        reasoner->culprit = reasoner->axes.items[box->sides[i].axis].domain->spelling;
        return true;
    }
    return false;
}

static Boxes within_both(Reasoner *reasoner, Boxes left, Boxes right) {
    uint64_t most = (uint64_t)left.count * right.count;
    if ((int64_t)most > reasoner->work_left) return reasoner->certainty == MAY_HOLD ? left : nowhere;
    Boxes both = {arena_allocate(reasoner->arena, (size_t)most * sizeof(Box)), 0};
    reasoner->work_left -= (int64_t)most;
    for (uint32_t i = 0; i < left.count; i++) {
        for (uint32_t j = 0; j < right.count; j++) {
            if (reasoner->work_left < 0) return reasoner->certainty == MAY_HOLD ? left : both;
            Box box = box_within(&left.items[i], &right.items[j], reasoner->arena);
            if (is_empty(reasoner, &box) || (box.count > MOST_SIDES && reasoner->certainty == IS_SURE)) continue;
            both.items[both.count++] = box.count > MOST_SIDES ? left.items[i] : box;
        }
    }
    return both;
}

// Keeps of the boxes the part where an OR goes on after this claim: none of its tests may fail. Null makes some tests
// fail and others null, which is only sure not to matter if the test takes it.
static Boxes without_failure(Reasoner *reasoner, Boxes boxes, const Claim *claim) {
    bool is_sure = reasoner->certainty == IS_SURE;
    if (claim->logic == LOGIC_UNKNOWN) return is_sure ? nowhere : boxes;
    // Of several tests, only the first is known to be reached.
    for (const Claim *part = claim->first; part; part = is_sure ? part->next : NULL)
        boxes = without_failure(reasoner, boxes, part);
    if (claim->logic != LOGIC_TEST) return boxes;

    const Side *space = &reasoner->axes.space[claim->box.sides->axis];
    Range fit = {is_sure && claim->requirement.on_null == NULL_IS_UNFIT ? CODE_FIRST_VALUE : CODE_NULL, UINT32_MAX};
    if (space->ranges->low >= fit.low) return boxes;
    Side side = side_within(space, &(Side){space->axis, 1, &fit}, reasoner->arena);
    return within_both(reasoner, boxes, (Boxes){&(Box){&side, 1, 0, 0}, 1});
}

static Boxes boxes_of(Reasoner *reasoner, const Claim *claim);

static Boxes boxes_of_any(Reasoner *reasoner, const Claim *claim) {
    Boxes reached = everywhere(reasoner);
    for (const Claim *part = claim->first; part && claim->is_eager; part = part->next)
        reached = without_failure(reasoner, reached, part);
    Boxes any = nowhere;
    for (const Claim *part = claim->first; part; part = part->next) {
        Boxes boxes = within_both(reasoner, boxes_of(reasoner, part), reached);
        for (uint32_t i = 0; i < boxes.count; i++) add_box(reasoner, &any, boxes.items[i]);
        if (part->next && !claim->is_eager) reached = without_failure(reasoner, reached, part);
    }
    return any;
}

static void note_false_part(Reasoner *reasoner, const Claim *part) {
    if (reasoner->certainty != MAY_HOLD) return;
    reasoner->false_parts =
        arena_make_room(reasoner->arena, reasoner->false_parts, reasoner->false_part_count, sizeof(Finding));
    reasoner->false_parts[reasoner->false_part_count++] =
        (Finding){FINDING_FALSE_PART, .part = part, .subject = reasoner->culprit};
}

static Boxes boxes_of_all(Reasoner *reasoner, const Claim *claim) {
    if (!claim->first) return everywhere(reasoner);
    Boxes all = boxes_of(reasoner, claim->first);
    for (const Claim *part = claim->first->next; part && all.count > 0; part = part->next) {
        Boxes more = boxes_of(reasoner, part);
        all = within_both(reasoner, all, more);
        if (all.count == 0 && more.count > 0) note_false_part(reasoner, claim);
    }
    return all;
}

// Also notes each part that contradicts itself, though none of its own parts does.
static Boxes boxes_of(Reasoner *reasoner, const Claim *claim) {
    reasoner->work_left += WORK_PER_PIECE + (int64_t)claim->requirement.count * MOST_SIDES;
    if (claim->logic == LOGIC_UNKNOWN) return reasoner->certainty == MAY_HOLD ? everywhere(reasoner) : nowhere;
    if (claim->logic == LOGIC_ANY) return boxes_of_any(reasoner, claim);
    if (claim->logic == LOGIC_ALL) return boxes_of_all(reasoner, claim);
    if (!is_empty(reasoner, &claim->box)) return only(reasoner, claim->box);
    note_false_part(reasoner, claim);
    return nowhere;
}

static Boxes boxes_of_question(Reasoner *reasoner, const Question *question, Certainty certainty) {
    reasoner->certainty = certainty;
    reasoner->work_left = 0;
    Boxes boxes = boxes_of(reasoner, question->claim);
    for (uint32_t i = 0; i < boxes.count; i++) {
        boxes.items[i].rule = question->rule;
        boxes.items[i].outcome = question->outcome;
    }
    return boxes;
}

// Gives the boxes in which the question's condition may hold, and reports what in it never does.
static Boxes look_alone(Reasoner *reasoner, const Question *question) {
    reasoner->false_part_count = 0;
    Boxes boxes = boxes_of_question(reasoner, question, MAY_HOLD);
    if (boxes.count == 0 && question->is_whole_rule) {
        Text subject = reasoner->false_part_count == 1 ? reasoner->false_parts->subject : text_of("");
        report(reasoner, (Finding){FINDING_FALSE_RULE, question->rule, .subject = subject});
        return boxes;
    }
    for (uint32_t i = 0; i < reasoner->false_part_count; i++) {
        // A name's own source gets that warning.
        if (reasoner->false_parts[i].part->is_borrowed) continue;
        reasoner->false_parts[i].rule = question->rule;
        report(reasoner, reasoner->false_parts[i]);
    }
    return boxes;
}

// ---- Examples

// Subjects that can all be given any values at once. Two inputs always can, but not `s` and `length(s)`.
typedef struct Freedom {
    uint32_t subjects[MOST_SIDES];
    uint32_t count;
    Reads inputs;
    Reads others;
} Freedom;

static bool join_freely(Freedom *freedom, const Axis *axis) {
    const Domain *domain = axis->domain;
    if (freedom->count == MOST_SIDES || domain->examples == EXAMPLES_NONE ||
        reads_overlap(domain->reads, freedom->others) ||
        (!domain->is_input && reads_overlap(domain->reads, freedom->inputs)))
        return false;
    for (uint32_t i = 0; i < freedom->count; i++) {
        if (freedom->subjects[i] == domain->identity) return false;
    }
    freedom->subjects[freedom->count++] = domain->identity;
    Reads *reads = domain->is_input ? &freedom->inputs : &freedom->others;
    *reads = (Reads){reads->values | domain->reads.values, reads->records | domain->reads.records};
    return true;
}

static bool is_free(const Reasoner *reasoner, const Box *box) {
    Freedom freedom = {.count = 0};
    for (uint32_t i = 0; i < box->count; i++) {
        if (!join_freely(&freedom, &reasoner->axes.items[box->sides[i].axis])) return false;
    }
    return true;
}

static bool find_example(const Reasoner *reasoner, const Side *side, Phrase *example) {
    uint32_t tries = 0;
    for (const Range *range = side->ranges; range < side->ranges + side->count; range++) {
        for (uint32_t code = range->low; code < range->high && tries++ < MOST_TRIED_VALUES; code++) {
            if (axis_example(&reasoner->axes, side->axis, code, example)) return true;
        }
    }
    return false;
}

// Writes an input that is in the box, as the error's message. False if there may be none.
static bool write_example(const Reasoner *reasoner, const Box *box, Error *words) {
    words->message[0] = '\0';
    for (uint32_t i = 0; i < box->count; i++) {
        Phrase value;
        if (!find_example(reasoner, &box->sides[i], &value)) return false;
        const char *joint = i == 0 ? "" : i + 1 < box->count ? ", " : " and ";
        Text subject = reasoner->axes.items[box->sides[i].axis].domain->spelling;
        error_append(words, "%s%s is %s", joint, phrase_plain(subject).text, value.text);
    }
    return is_free(reasoner, box);
}

// ---- Rules against each other

static BoxTree *arrange(const Reasoner *reasoner, Boxes boxes) {
    return boxes_arrange(boxes.items, boxes.count, reasoner->axes.space, reasoner->axes.count, reasoner->steps,
                         reasoner->arena);
}

static void find_hidden(Reasoner *reasoner, Boxes may, Boxes sure) {
    BoxTree *tree = arrange(reasoner, sure);
    for (uint32_t start = 0, end = 0; start < may.count; start = end) {
        Finding finding = {FINDING_HIDDEN, .rule = may.items[start].rule};
        bool is_hidden = true;
        for (; end < may.count && may.items[end].rule == finding.rule; end++)
            is_hidden = is_hidden && boxes_cover(tree, &may.items[end], &finding.others);
        Error words;
        if (is_hidden && finding.others.count > 1 && write_example(reasoner, &may.items[start], &words))
            finding.example = words.message;
        if (is_hidden) report(reasoner, finding);
        if (boxes_ran_out(tree)) {
            report(reasoner, (Finding){FINDING_TOO_LARGE, .rule = finding.rule});
            return;
        }
    }
}

static void find_overlaps(Reasoner *reasoner, Boxes sure) {
    Boxes shown = nowhere;
    for (uint32_t i = 0; i < sure.count; i++) {
        if (sure.items[i].outcome && is_free(reasoner, &sure.items[i])) add_box(reasoner, &shown, sure.items[i]);
    }
    BoxTree *tree = arrange(reasoner, shown);
    uint32_t reported = NO_ONE_RULE;
    for (uint32_t i = 0; i < shown.count; i++) {
        const Box *box = &shown.items[i];
        const Box *other = box->rule == reported ? NULL : boxes_overlap(tree, box);
        Box both = other ? box_within(box, other, reasoner->arena) : *box;
        Error words;
        if (other && write_example(reasoner, &both, &words)) {
            reported = box->rule;
            report(reasoner, (Finding){FINDING_OVERLAP, reported, .others = {{other->rule}, 1, false}, words.message});
        }
        if (boxes_ran_out(tree)) {
            report(reasoner, (Finding){FINDING_TOO_LARGE, .rule = box->rule});
            return;
        }
    }
}

// The search for gaps has axes of its own: those of the reasoner's that an example can be made of.
typedef struct GapSearch {
    const Reasoner *reasoner;
    uint32_t axes[MOST_SIDES];
    Side space[MOST_SIDES];
    uint32_t axis_count;
    uint32_t found;
} GapSearch;

static bool report_gap(void *context, const uint32_t *point) {
    GapSearch *search = context;
    Range ranges[MOST_SIDES];
    Side sides[MOST_SIDES];
    for (uint32_t i = 0; i < search->axis_count; i++) {
        ranges[i] = (Range){point[i], point[i] + 1};
        sides[i] = (Side){search->axes[i], 1, &ranges[i]};
    }
    Error words;
    if (!write_example(search->reasoner, &(Box){sides, search->axis_count, 0, 0}, &words)) return true;
    report(search->reasoner, (Finding){FINDING_GAP, NO_ONE_RULE, .example = words.message});
    return ++search->found < MOST_GAPS;
}

// A side on any other axis is dropped, which only makes its box larger.
static Box on_gap_axes(const GapSearch *search, const Box *box) {
    Side *sides = arena_allocate(search->reasoner->arena, box->count * sizeof *sides);
    uint32_t count = 0;
    for (uint32_t i = 0; i < box->count; i++) {
        for (uint32_t axis = 0; axis < search->axis_count; axis++) {
            if (search->axes[axis] == box->sides[i].axis)
                sides[count++] = (Side){axis, box->sides[i].count, box->sides[i].ranges};
        }
    }
    return (Box){sides, count, box->rule, box->outcome};
}

static void find_gaps(Reasoner *reasoner, Boxes may) {
    const Side *bounded = axes_bounded(&reasoner->axes, reasoner->inquiry->claims);
    GapSearch search = {reasoner, .axis_count = 0};
    Freedom freedom = {.count = 0};
    for (uint32_t axis = 0; axis < reasoner->axes.count; axis++) {
        if (bounded[axis].count == 0 || !join_freely(&freedom, &reasoner->axes.items[axis])) continue;
        search.space[search.axis_count] = (Side){search.axis_count, bounded[axis].count, bounded[axis].ranges};
        search.axes[search.axis_count++] = axis;
    }
    if (search.axis_count == 0) return;
    for (uint32_t i = 0; i < may.count; i++) may.items[i] = on_gap_axes(&search, &may.items[i]);
    BoxTree *tree =
        boxes_arrange(may.items, may.count, search.space, search.axis_count, reasoner->steps, reasoner->arena);
    boxes_find_gaps(tree, report_gap, &search);
    if (boxes_ran_out(tree) || search.found == MOST_GAPS)
        report(reasoner, (Finding){FINDING_TOO_LARGE, .rule = NO_ONE_RULE});
}

void reason_about(const Inquiry *inquiry) {
    Claims *claims = inquiry->claims;
    Reasoner reasoner = {inquiry, claims->arena, .axes = axes_of(claims, inquiry->failure_stops)};
    // A low limit is meant for evaluations, and is no reason to look less.
    reasoner.steps = count_greatest(claims->options->limits.steps, DEFAULT_STEP_LIMIT) +
                     (uint64_t)STEPS_PER_RULE * inquiry->rule_count;
    Boxes may = nowhere;
    Boxes sure = nowhere;
    uint32_t known_rules = 0;
    for (uint32_t number = 0; number < inquiry->question_count; number++) {
        const Question *question = &inquiry->questions[number];
        Boxes boxes = look_alone(&reasoner, question);
        if (!question->is_whole_rule) continue;
        known_rules++;
        for (uint32_t i = 0; i < boxes.count; i++) add_box(&reasoner, &may, boxes.items[i]);
        boxes = boxes_of_question(&reasoner, question, IS_SURE);
        for (uint32_t i = 0; i < boxes.count; i++) add_box(&reasoner, &sure, boxes.items[i]);
    }
    if (inquiry->wants_hidden) find_hidden(&reasoner, may, sure);
    if (inquiry->wants_overlaps) find_overlaps(&reasoner, sure);
    if (inquiry->wants_gaps && known_rules == inquiry->rule_count) find_gaps(&reasoner, may);
}
