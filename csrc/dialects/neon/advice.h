// What Neon's messages tell someone who came with another language's habits.
#ifndef EXPR_DIALECTS_NEON_ADVICE_H
#define EXPR_DIALECTS_NEON_ADVICE_H

#include "value/operator.h"

extern const NameHint neon_name_hints[];

// The dialect's `spell_call` hook.
Phrase neon_spell_call(Text name);

// `advise` hooks.
const char *advise_on_membership(Kinds sought, Kinds container);
const char *advise_on_find(Kinds container, Kinds sought);
const char *advise_on_field(Kinds base, Kinds name);

#endif
