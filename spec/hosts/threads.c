// Runs the workload in several Lua states at once, one on each thread, for ThreadSanitizer to watch.
#include <pthread.h>

#include "host.h"

enum { THREAD_COUNT = 4, ROUNDS = 50 };

static void *work(void *unused) {
    lua_State *L = luaL_newstate();
    host_run_file(L, "spec/hosts/workload.lua");
    for (int round = 0; round < ROUNDS; round++) {
        for (int part = 1; lua_rawgeti(L, -1, part) != LUA_TNIL; part++) {
            if (lua_pcall(L, 0, 0, 0) != LUA_OK) host_fail("the workload failed", lua_tostring(L, -1));
        }
        lua_pop(L, 1);
    }
    lua_close(L);
    return unused;
}

int main(void) {
    pthread_t threads[THREAD_COUNT];
    for (int i = 0; i < THREAD_COUNT; i++) {
        if (pthread_create(&threads[i], NULL, work, NULL) != 0) host_fail("pthread_create", "failed");
    }
    for (int i = 0; i < THREAD_COUNT; i++) pthread_join(threads[i], NULL);
    printf("threads: %d states ran the workload %d times each\n", THREAD_COUNT, ROUNDS);
    return 0;
}
