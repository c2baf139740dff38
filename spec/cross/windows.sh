#!/bin/bash
# windows.sh FOLDER [SPECS]
# Builds Lua, utf8proc and PCRE2 for 64-bit Windows from Debian's source packages, then the module, and runs the specs
# under Wine. Debian has no decimal library for Windows, so Neon is left out.
set -euo pipefail

build=$1
shift
folder=$PWD/$build
sources=$folder/sources
compiler=x86_64-w64-mingw32-gcc

build_dependencies() (
  bash spec/cross/fetch.sh "$sources" source lua5.4 utf8proc pcre2 lua-filesystem
  cd "$sources/lua5.4/src"
  mv lua.c luac.c ..
  $compiler -O2 -DLUA_BUILD_AS_DLL -shared ./*.c -o "$folder/lua54.dll"
  $compiler -O2 -DLUA_BUILD_AS_DLL -I. ../lua.c "$folder/lua54.dll" -o "$folder/lua.exe"
  $compiler -O2 -I. -shared "$sources/lua-filesystem/src/lfs.c" "$folder/lua54.dll" -o "$folder/lfs.dll"

  cd "$sources/utf8proc"
  $compiler -O2 -DUTF8PROC_STATIC -c utf8proc.c
  ${compiler%gcc}ar rcs "$folder/libutf8proc.a" utf8proc.o

  cd "$sources/pcre2"
  env -u MAKEFLAGS ./configure --quiet --host="${compiler%-gcc}" --disable-shared >/dev/null
  make -s libpcre2-8.la LIBTOOLFLAGS=--no-warnings >/dev/null
  cp .libs/libpcre2-8.a "$folder"
)
[ -e "$folder/libpcre2-8.a" ] || build_dependencies

make --no-print-directory LUA=lua5.4 BUILD="$build" CC=$compiler CFLAGS='-O2 -Werror' NEON=no PATTERNS=yes \
  LUA_INCDIR="$sources/lua5.4/src" LUA_LIBS=-llua54 LDFLAGS="-L$folder" \
  CPPFLAGS="-DLUA_BUILD_AS_DLL -DUTF8PROC_STATIC -DPCRE2_STATIC -I$sources/utf8proc -I$sources/pcre2/src"

# Wine's folder has a link to /, which no tool that walks the checkout should meet.
WINEPREFIX=$(mktemp -d)
export WINEPREFIX WINEDEBUG=-all
trap 'wineserver --wait; rm -rf "$WINEPREFIX"' EXIT
export LUA_PATH='lua/?.lua;lua/?/init.lua;?.lua;Z:/usr/share/lua/5.4/?.lua;Z:/usr/share/lua/5.4/?/init.lua'
export LUA_CPATH="$build/?.dll"
# shellcheck disable=SC2046
[ $# -gt 0 ] || set -- $(grep -rL --include='*_spec.lua' spec.support.shell spec | sort)
wine "$folder/lua.exe" spec/cross/plain_busted.lua --exclude-tags=neon,intel,without_pcre2,cjson "$@" </dev/null | tr -d '\r'
