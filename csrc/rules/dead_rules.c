#include "rules/dead_rules.h"

#include "rules/conditions.h"

// One rule is compared with another in a small part of a step.
enum { COMPARISONS_PER_STEP = 100 };

// An earlier rule that is exact, and so may cover a later one: hold whenever that does. Its narrowest axis is copied
// here, and settles most comparisons. A hull runs from the first stretch that is allowed to the last.
typedef struct Cover {
    uint32_t axis; // the count of axes, for a rule that always holds
    Stretches hull;
    uint32_t rule;
} Cover;

typedef struct Finder {
    Conditions conditions;
    Cover *covers;
    uint32_t cover_count;
    // By axis, for the rule in hand: what it allows, or NULL; and the hull of that.
    const Allowed **allowed;
    Stretches *hulls;
    int64_t comparisons_left;
} Finder;

static const Stretches everything = {0, UINT32_MAX};

static Stretches hull_of(const Allowed *allowed) {
    return (Stretches){allowed->runs[0].low, allowed->runs[allowed->count - 1].high};
}

static bool covers(Finder *finder, const Condition *earlier) {
    for (const Allowed *outer = earlier->axes; outer < earlier->axes + earlier->count; outer++) {
        const Allowed *inner = finder->allowed[outer->axis];
        if (!inner) return false;
        finder->comparisons_left -= 2 + (int64_t)outer->count + inner->count;
        if (!allowed_includes(outer, inner)) return false;
    }
    return true;
}

static Finding find_cover(Finder *finder) {
    finder->comparisons_left -= finder->cover_count;
    for (const Cover *cover = finder->covers; cover < finder->covers + finder->cover_count; cover++) {
        Stretches hull = finder->hulls[cover->axis];
        if ((cover->hull.low > hull.low) | (cover->hull.high < hull.high)) continue;
        if (covers(finder, &finder->conditions.rules[cover->rule]))
            return (Finding){FATE_NEVER_FIRST, .earlier = cover->rule};
        if (finder->comparisons_left < 0) break;
    }
    return (Finding){.fate = finder->comparisons_left < 0 ? FATE_UNKNOWN : FATE_ALIVE};
}

static Finding examine(Finder *finder, uint32_t number) {
    const Condition *rule = &finder->conditions.rules[number];
    const Allowed *end = rule->axes + rule->count;
    if (rule->count > 0 && rule->axes->count == 0) return (Finding){FATE_NEVER_HOLDS, .subject = rule->axes->span};
    if (finder->comparisons_left < 0) return (Finding){.fate = FATE_ALIVE};

    for (const Allowed *allowed = rule->axes; allowed < end; allowed++) {
        finder->allowed[allowed->axis] = allowed;
        finder->hulls[allowed->axis] = hull_of(allowed);
    }
    Finding finding = find_cover(finder);
    for (const Allowed *allowed = rule->axes; allowed < end; allowed++) {
        finder->allowed[allowed->axis] = NULL;
        finder->hulls[allowed->axis] = everything;
    }
    if (finding.fate == FATE_ALIVE && rule->is_exact) {
        finder->covers[finder->cover_count++] = rule->count
                                                    ? (Cover){rule->axes->axis, hull_of(rule->axes), number}
                                                    : (Cover){finder->conditions.axis_count, everything, number};
    }
    return finding;
}

const Finding *find_dead_rules(const Requirements *rules, uint32_t count, const Options *options, Arena *arena) {
    Finder finder = {conditions_of(rules, count, options, arena), .cover_count = 0};
    // A low limit is meant for evaluations, and is no reason to look less.
    uint64_t steps = count_greatest(options->limits.steps, DEFAULT_STEP_LIMIT);
    finder.comparisons_left = (int64_t)(count_least(steps, INT64_MAX / COMPARISONS_PER_STEP) * COMPARISONS_PER_STEP);
    size_t axis_count = (size_t)finder.conditions.axis_count + 1;
    finder.covers = arena_allocate(arena, count * sizeof(Cover));
    finder.allowed = arena_allocate(arena, axis_count * sizeof(Allowed *));
    finder.hulls = arena_allocate(arena, axis_count * sizeof(Stretches));
    for (size_t axis = 0; axis < axis_count; axis++) {
        finder.allowed[axis] = NULL;
        finder.hulls[axis] = everything;
    }

    Finding *findings = arena_allocate(arena, count * sizeof *findings);
    for (uint32_t i = 0; i < count; i++)
        findings[i] = rules[i].is_false ? (Finding){.fate = FATE_NEVER_HOLDS} : examine(&finder, i);
    return findings;
}
