// Runs each part of the workload with an allocator that fails at its Nth call, for every N. Each run must fail for want
// of memory or succeed, the state must work afterwards, and closing it must free every byte.
#include <stdbool.h>
#include <string.h>

#include "host.h"

typedef struct Heap {
    size_t in_use;
    long calls_left; // before it fails; negative for never
    int failures_left;
} Heap;

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
    Heap *heap = context;
    if (!block) old_size = 0;
    if (size > old_size && heap->calls_left == 0 && heap->failures_left > 0) {
        heap->failures_left--;
        return NULL;
    }
    if (size > old_size && heap->calls_left > 0) heap->calls_left--;
    heap->in_use += size - old_size;
    if (size > 0) return realloc(block, size);
    free(block);
    return NULL;
}

static void run(lua_State *L, bool may_fail) {
    lua_pushvalue(L, -1);
    if (lua_pcall(L, 0, 0, 0) == LUA_OK) return;
    const char *message = lua_tostring(L, -1);
    if (!may_fail || !message || !(strstr(message, "not enough memory") || strstr(message, "stack"))) {
        host_fail("the workload failed", message ? message : "with no message");
    }
    lua_pop(L, 1);
}

// For the part on top of the stack. Returns how many runs met a failure.
static long fail_at_each_call(lua_State *L, Heap *heap, int failures) {
    long count = 0;
    for (bool has_failed = true; has_failed; count += has_failed) {
        lua_gc(L, LUA_GCCOLLECT);
        heap->calls_left = count;
        heap->failures_left = failures;
        run(L, true);
        has_failed = heap->failures_left < failures;
        heap->calls_left = -1;
        run(L, false);
    }
    return count;
}

static long fail_in_each_part(int failures) {
    Heap heap = {0, -1, 0};
    lua_State *L = lua_newstate(allocate, &heap);
    host_run_file(L, "spec/hosts/workload.lua");
    long count = 0;
    for (int part = 1; lua_rawgeti(L, -1, part) != LUA_TNIL; part++) {
        count += fail_at_each_call(L, &heap, failures);
        lua_pop(L, 1);
    }
    lua_close(L);
    if (heap.in_use != 0) host_fail("after lua_close", "memory is still in use");
    return count;
}

int main(void) {
    // After one failure Lua collects all its garbage and tries again, which tests that nothing in use is garbage. After
    // two it raises an error, from which a callback's caller may go on. After that there is no going on.
    static const int failures[] = {1, 2, 1000000};
    for (size_t i = 0; i < sizeof failures / sizeof failures[0]; i++) {
        printf("out of memory: %ld runs, each failing %d time(s) from another allocation on\n",
               fail_in_each_part(failures[i]), failures[i]);
    }
    return 0;
}
