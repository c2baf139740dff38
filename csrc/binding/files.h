// The little that the module needs of the file system: where a path really leads, and the files of time zones.
#ifndef EXPR_BINDING_FILES_H
#define EXPR_BINDING_FILES_H

#include "binding/stack.h"
#include "value/value.h"

// core.real_path(path): the absolute path with its links resolved, and whether it is a regular file; or nil and why.
int module_real_path(lua_State *L);

// For Options.read_system_zone. `source` is the Chunks of the call in progress.
Value read_system_zone(ChunkSource *source, Text name);

// Replaces the option `zones`, on top of the stack, with a function that asks it for each zone only once.
void remember_zones(lua_State *L);

#endif
