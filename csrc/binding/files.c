#define _XOPEN_SOURCE 700 // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for realpath
#include "binding/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/attributes.h"

// ---- Paths

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#define NOGDI
#include <windows.h>

enum { LONGEST_PATH = 4096, SEPARATOR = '\\' };

static bool resolve(const char *path, char *real) {
    HANDLE file = CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL, OPEN_EXISTING,
                              FILE_FLAG_BACKUP_SEMANTICS, NULL);
    DWORD length = file == INVALID_HANDLE_VALUE ? 0 : GetFinalPathNameByHandleA(file, real, LONGEST_PATH, 0);
    if (file != INVALID_HANDLE_VALUE) CloseHandle(file);
    errno = ENOENT;
    if (length == 0 || length >= LONGEST_PATH) return false;
    // The C library cannot take the long forms: \\?\C:\a is C:\a, and \\?\UNC\server\a is \\server\a.
    bool is_remote = strncmp(real, "\\\\?\\UNC\\", 8) == 0;
    size_t skipped = is_remote ? 6 : 4;
    memmove(real, real + skipped, length + 1 - skipped);
    if (is_remote) real[0] = SEPARATOR;
    return true;
}

#else

enum { LONGEST_PATH = PATH_MAX, SEPARATOR = '/' };

static bool resolve(const char *path, char *real) { return realpath(path, real) != NULL; }

#endif

// Pushes the real path and gives it; or gives NULL with errno set. The buffer is Lua's, to spare the C stack.
static const char *push_real_path(lua_State *L, const char *path) {
    char *real = lua_newuserdatauv(L, LONGEST_PATH, 0);
    return resolve(path, real) ? real : NULL;
}

// The size of a regular file; -1 for anything else.
static int64_t regular_size(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? (int64_t)status.st_size : -1;
}

int module_real_path(lua_State *L) {
    Text path = check_source(L);
    errno = ENOENT;
    const char *real = strlen(path.bytes) == path.length ? push_real_path(L, path.bytes) : NULL;
    int cause = errno;
    lua_pushstring(L, real);
    if (real) {
        lua_pushboolean(L, regular_size(real) >= 0);
    } else {
        lua_pushstring(L, strerror(cause)); // NOLINT(concurrency-mt-unsafe): as Lua's own io does
    }
    return 2;
}

// ---- Zones
//
// A cache is a table of the zones that have been read, by name, with their count under 0. There is one for the system,
// and one for each function that has been the option `zones`. A zone's name may come from an input, and one file may
// go by any number of names, so a cache that grows far past the world's 600 zones is emptied.

enum { LARGEST_ZONE_FILE = 256 << 10, MOST_CACHED_ZONES = 1024 };

// The registry's keys are the addresses of these.
static const struct {
    char system_cache;
    char host_caches; // by their functions, which are held weakly
} keys;

// [name, bytes]: caches the zone, and leaves both there.
static void cache_zone(lua_State *L, int cache) {
    lua_rawgeti(L, cache, 0);
    lua_Integer count = lua_tointeger(L, -1);
    lua_pop(L, 1);
    if (count == MOST_CACHED_ZONES) {
        count = 0;
        for (lua_pushnil(L); lua_next(L, cache); lua_rawset(L, cache)) {
            lua_pop(L, 1);
            lua_pushvalue(L, -1);
            lua_pushnil(L);
        }
    }
    lua_pushinteger(L, count + 1);
    lua_rawseti(L, cache, 0);
    lua_pushvalue(L, -2);
    lua_pushvalue(L, -2);
    lua_rawset(L, cache);
}

// Pushes the real path of the system's folder of zones, among other things; NULL if it has none.
static const char *push_zone_folder(lua_State *L) {
    static const char *const usual[] = {"/usr/share/zoneinfo", "/usr/lib/zoneinfo", "/usr/share/lib/zoneinfo",
                                        "/etc/zoneinfo"};
    const char *chosen = getenv("TZDIR"); // NOLINT(concurrency-mt-unsafe): the module never sets a variable
    if (chosen && chosen[0]) return push_real_path(L, chosen);
    const char *folder = NULL;
    for (size_t i = 0; i < COUNT_OF(usual) && !folder; i++) folder = push_real_path(L, usual[i]);
    return folder;
}

// Leaves the zone's bytes on top of the stack, among other things; or false. Neither a `..` nor a link leads out of
// the folder. Nothing that can raise an error is done while the file is open.
static bool push_zone_file(lua_State *L, const char *name) {
    const char *folder = push_zone_folder(L);
    const char *path = folder ? push_real_path(L, lua_pushfstring(L, "%s/%s", folder, name)) : NULL;
    if (!path || strncmp(path, folder, strlen(folder)) != 0 || path[strlen(folder)] != SEPARATOR) return false;
    int64_t size = regular_size(path);
    if (size < 0 || size > LARGEST_ZONE_FILE) return false;
    char *bytes = lua_newuserdatauv(L, (size_t)size + 1, 0);
    FILE *file = fopen(path, "rb");
    if (!file) return false;
    size_t length = fread(bytes, 1, (size_t)size, file);
    (void)fclose(file);
    lua_pushlstring(L, bytes, length);
    return length == (size_t)size;
}

Value read_system_zone(ChunkSource *source, Text name) {
    lua_State *L = ((Chunks *)source)->L;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    push_registered_table(L, &keys.system_cache, NULL);
    int cache = lua_gettop(L);
    push_text(L, name);
    lua_pushvalue(L, -1);
    bool is_found = lua_rawget(L, cache) == LUA_TSTRING;
    if (!is_found && push_zone_file(L, lua_tostring(L, cache + 1))) {
        is_found = true;
        lua_replace(L, cache + 2);
        lua_settop(L, cache + 2);
        cache_zone(L, cache);
    }
    Value bytes = is_found ? value_string(to_text(L, -1)) : value_null();
    lua_settop(L, cache - 1);
    return bytes;
}

// Its upvalues are the host's function and its cache.
static int ask_for_zone(lua_State *L) {
    lua_pushvalue(L, 1);
    if (lua_rawget(L, lua_upvalueindex(2)) == LUA_TSTRING) return 1;
    lua_copy(L, lua_upvalueindex(1), 2);
    lua_pushvalue(L, 1);
    lua_call(L, 1, 1);
    if (lua_type(L, -1) == LUA_TSTRING) {
        cache_zone(L, lua_upvalueindex(2));
    } else if (lua_toboolean(L, -1)) {
        luaL_error(L, "it must give a zone's bytes or nil, not a %s", luaL_typename(L, -1));
    }
    return 1;
}

void remember_zones(lua_State *L) {
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    int function = lua_gettop(L);
    push_registered_table(L, &keys.host_caches, "k");
    lua_pushvalue(L, function);
    if (lua_rawget(L, -2) == LUA_TNIL) {
        lua_newtable(L);
        lua_replace(L, function + 2);
        lua_pushvalue(L, function);
        lua_pushvalue(L, -2);
        lua_rawset(L, function + 1);
    }
    lua_remove(L, function + 1);
    lua_pushcclosure(L, ask_for_zone, 2);
}
