#include "binding/running/answers.h"

// The run's scratch numbers its own chunks from 0.
enum { FIRST_CHUNK_NUMBER = 1 << 29 };

static void *provide(ChunkSource *source, uint32_t number, size_t size) {
    return chunks_provide(&((Answers *)source)->chunks->source, FIRST_CHUNK_NUMBER + number, size);
}

static void clear(Answers *answers) {
    answers->arena = arena_over(answers->buffer, sizeof answers->buffer, &answers->source);
    answers->by_question = (NameMap){.count = 0};
    answers->kept_count = 0;
}

void answers_start(Answers *answers, Chunks *chunks) {
    answers->source.provide = provide;
    answers->chunks = chunks;
    clear(answers);
}

void answers_forget(Answers *answers) {
    for (int i = 0; i < answers->kept_count; i++) {
        lua_pushnil(answers->chunks->L);
        lua_rawseti(answers->chunks->L, SLOT_VAULT, VAULT_FIRST_ANSWER + i);
    }
    clear(answers);
}

static int new_key(Answers *answers) { return VAULT_FIRST_ANSWER + answers->kept_count++; }

Answer *answer_for_tag(Answers *answers, Text name) {
    void **place = name_map_place(&answers->by_question, &answers->arena, name);
    if (*place) return *place;
    Answer *answer = *place = arena_allocate(&answers->arena, sizeof *answer);
    *answer = (Answer){.key = new_key(answers)};
    return answer;
}

// A question is spelt in bytes: the key's type, which is no character of a tag; the owner's address; and the key.
Answer *answer_for_key(Answers *answers, int owner) {
    lua_State *L = answers->chunks->L;
    const void *address = lua_topointer(L, owner);
    int type = lua_type(L, owner + 1);
    int64_t whole = 0;
    if (type == LUA_TNUMBER) to_whole(L, owner + 1, &whole);
    Text key = type == LUA_TSTRING ? to_text(L, owner + 1) : (Text){(const char *)&whole, sizeof whole};

    Arena before = answers->arena;
    size_t length = 1 + sizeof address + key.length;
    char *question = arena_allocate(&answers->arena, length);
    question[0] = (char)type;
    memcpy(question + 1, (const void *)&address, sizeof address);
    memcpy(question + 1 + sizeof address, key.bytes, key.length);

    int kept_before = answers->kept_count;
    Answer *answer = answer_for_tag(answers, (Text){question, length});
    if (answers->kept_count == kept_before) {
        answers->arena = before;
    } else {
        // While the owner lives, nothing else can have its address.
        lua_pushvalue(L, owner);
        lua_rawseti(L, SLOT_VAULT, new_key(answers));
    }
    return answer;
}

void raise_if_out_of_memory(lua_State *L, int status) {
    // Code that has caught the error and raised it again, as coroutine.wrap does, leaves only the message.
    if (status == LUA_ERRMEM || (status != LUA_OK && status != LUA_YIELD && lua_type(L, -1) == LUA_TSTRING &&
                                 text_equal(to_text(L, -1), text_of("not enough memory"))))
        lua_error(L);
}

void answer_record(lua_State *L, Answer *answer, int status) {
    answer->has_come = true;
    answer->was_raised = status != LUA_OK && status != LUA_YIELD;
    if (answer->was_raised) raise_if_out_of_memory(L, status);
    lua_rawseti(L, SLOT_VAULT, answer->key);
}
