// Finds a subject that has a given code, to show what a review has found.
#ifndef EXPR_TABLES_SAMPLES_H
#define EXPR_TABLES_SAMPLES_H

#include "tables/scale.h"

typedef struct Sample {
    Value subject;
    Phrase shown;
} Sample;

// `written` is the scale's draft's. False if there is none: no integer is between 9 and 10, and no date before the year
// 1. For a pattern there is never one.
bool sample_find(Run *run, const Scale *scale, const Text *written, uint32_t code, Sample *sample);

#endif
