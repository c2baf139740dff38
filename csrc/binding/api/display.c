// Text as a terminal shows it, for the Lua code that draws explanations.
#include "binding/api/methods.h"
#include "binding/stack.h"

#include "base/error.h"

// core.display(text): the text with a stand-in for whatever would upset a terminal, and the columns that it takes.
int module_display(lua_State *L) {
    luaL_checktype(L, 1, LUA_TSTRING);
    Text text = to_text(L, 1);
    luaL_Buffer shown;
    luaL_buffinit(L, &shown);
    size_t width = 0;
    for (size_t offset = 0; offset < text.length;) {
        Glyph glyph = glyph_at(text, offset);
        luaL_addlstring(&shown, glyph.shown.bytes, glyph.shown.length);
        width += glyph.width;
        offset = glyph.end;
    }
    luaL_pushresult(&shown);
    lua_pushinteger(L, (lua_Integer)width);
    return 2;
}
