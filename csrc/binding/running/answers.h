// What callbacks have answered in one evaluation, so that none is asked the same question twice.
#ifndef EXPR_BINDING_RUNNING_ANSWERS_H
#define EXPR_BINDING_RUNNING_ANSWERS_H

#include "base/collections.h"
#include "binding/running/evaluation.h"

typedef struct Answer {
    int key; // of its value in the evaluation's vault; see binding/chunks.h
    bool has_come;
    bool was_raised;
} Answer;

enum { INLINE_ANSWERS_SIZE = 768 };

typedef struct Answers {
    ChunkSource source;
    Chunks *chunks;
    Arena arena; // apart from the run's scratch, which a loop winds back
    NameMap by_question;
    int kept_count; // of values in the vault
    _Alignas(ARENA_ALIGNMENT) char buffer[INLINE_ANSWERS_SIZE];
} Answers;

void answers_start(Answers *answers, Chunks *chunks);

// Lets go of them all.
void answers_forget(Answers *answers);

// These find the answer to a question, or make one that has not yet come.

// What a resolver function says to a tag's whole name, which must last.
Answer *answer_for_tag(Answers *answers, Text name);

// What a metamethod of the table or object at `owner` says. The key, in the slot above it, is a string, a whole number,
// or nil for its length.
Answer *answer_for_key(Answers *answers, int owner);

// Takes a callback's outcome from the top of the stack. If that is Lua's lack of memory, it is raised again.
void answer_record(lua_State *L, Answer *answer, int status);

// The same, without recording it or taking it off the stack.
void raise_if_out_of_memory(lua_State *L, int status);

#endif
