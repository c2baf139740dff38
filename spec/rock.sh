#!/bin/bash
# Installs the rock from the checkout, from a git URL and from a source rock, and runs the main job with each.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset LUA_PATH LUA_CPATH MAKEFLAGS
rockspec=$(basename rockspec/*.rockspec)
rocks() { luarocks --lua-version 5.4 "$@" >"$work/log" 2>&1 || { cat "$work/log"; return 1; }; }

# Runs from outside the checkout, with nothing but the tree on Lua's paths.
try_tree() (
  cd "$work"
  export LUA_PATH="$1/share/lua/5.4/?.lua;$1/share/lua/5.4/?/init.lua" LUA_CPATH="$1/lib/lua/5.4/?.so"
  examples=$(echo "$1"/lib/luarocks/rocks-5.4/expr/*/docs/examples)
  lua5.4 "$examples/route_scans.lua" "$examples/scan_config.lua" | grep '/reports/2026-03/JANE_002.pdf' >/dev/null
  [ "$(env -u LUA_PATH -u LUA_CPATH "$1/bin/lua-expr" '~A::n~ * 2' --set A::n=21)" = 42 ]
  echo "rock: installed from $2, and it works"
)

rocks lint "rockspec/$rockspec"
rocks --tree "$work/made" make "rockspec/$rockspec" CFLAGS='-O0 -fPIC' BUILD="$work/build"
try_tree "$work/made" "the checkout"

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
