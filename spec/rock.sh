#!/bin/bash
# rock.sh LUA VERSION FOLDER [checkout]
# Installs the rock from the checkout and, unless that is all that is asked, from a git URL and from a source rock.
# Runs the main job with each, and leaves the source rock in the folder.
set -euo pipefail

lua=$1 version=$2 folder=$3 only=${4:-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset LUA_PATH LUA_CPATH MAKEFLAGS LUA BUILD
rockspec=$(basename rockspec/*.rockspec)

# LuaRocks takes 5.1 to mean PUC's Lua unless it is told otherwise.
export LUAROCKS_CONFIG=$work/config.lua
printf 'lua_interpreter = "%s"\nvariables = { LUA_INCDIR = "%s" }\n' "$(basename "$lua")" "$LUA_INCDIR" >"$LUAROCKS_CONFIG"
unset LUA_INCDIR
rocks() { luarocks --lua-version "$version" "$@" >"$work/log" 2>&1 || { cat "$work/log"; return 1; }; }

# Runs from outside the checkout, with nothing but the tree on Lua's paths.
try_tree() (
  cd "$work"
  export LUA_PATH="$1/share/lua/$version/?.lua;$1/share/lua/$version/?/init.lua" LUA_CPATH="$1/lib/lua/$version/?.so"
  examples=$(echo "$1/lib/luarocks/rocks-$version"/expr/*/docs/examples)
  "$lua" "$examples/route_scans.lua" | grep '/invoices/2026-03/Sample Freight Oy/scan18.pdf' >/dev/null
  env -u LUA_PATH -u LUA_CPATH "$1/bin/lua-expr" --book "$examples/scans.rules" --test >/dev/null
  [ "$(env -u LUA_PATH -u LUA_CPATH "$1/bin/lua-expr" '~A::n~ * 2' --set A::n=21)" = 42 ]
  echo "rock: installed for $lua from $2, and it works"
)

# A utf8proc in a folder of its own, under a name that the system cannot find.
mkdir -p "$work"/utf8proc/{include,lib}
cp /usr/include/utf8proc.h "$work/utf8proc/include"
cc -shared -Wl,-soname,libutf8proc.so.private -o "$work/utf8proc/lib/libutf8proc.so.private" \
  -Wl,--whole-archive "$(cc -print-file-name=libutf8proc.a)" -Wl,--no-whole-archive
ln -s libutf8proc.so.private "$work/utf8proc/lib/libutf8proc.so"

rocks lint "rockspec/$rockspec"
rocks --tree "$work/made" make "rockspec/$rockspec" CFLAGS='-O0 -fPIC' BUILD="$work/build" UTF8PROC_DIR="$work/utf8proc"
grep -q libutf8proc.so.private "$work/made/lib/lua/$version/expr/core.so"
try_tree "$work/made" "the checkout"
[ "$only" != checkout ] || exit 0

# A repository of the files as they are now, committed or not.
mkdir "$work/expr"
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$work/expr"
git -C "$work/expr" init -q
git -C "$work/expr" add -A
git -C "$work/expr" -c user.name=check -c user.email=check@localhost commit -qm "The checkout"
sed "s|git+file://\.|git+file://$work/expr|" "rockspec/$rockspec" >"$work/$rockspec"

mkdir "$work/elsewhere" && cd "$work/elsewhere"
rocks --tree "$work/cloned" install "../$rockspec" CFLAGS='-O0 -fPIC'
try_tree "$work/cloned" "a git URL"

rocks pack "../$rockspec"
rm -rf "$work/expr"
rocks --tree "$work/packed" install ./*.src.rock
try_tree "$work/packed" "a source rock"

mkdir -p "$folder" && cp ./*.src.rock "$folder"
echo "rock: left $folder/$(echo *.src.rock)"

NEON=no PATTERNS=no rocks --tree "$work/bare" install ./*.src.rock CFLAGS='-O0 -fPIC'
tail -n 8 "$work/log" | grep -q 'built WITHOUT the Neon dialect'
tail -n 8 "$work/log" | grep -q 'built WITHOUT the functions for patterns'
LUA_PATH="$work/bare/share/lua/$version/?.lua;$work/bare/share/lua/$version/?/init.lua" \
  LUA_CPATH="$work/bare/lib/lua/$version/?.so" "$lua" -e 'local has = require("expr").features
    assert(has.neon == false and has.patterns == false)'
echo "rock: it says what it was built without"
