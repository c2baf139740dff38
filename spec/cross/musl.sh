#!/bin/bash
# musl.sh FOLDER make ...
# Builds Lua, utf8proc and PCRE2 against musl, the C library of Alpine, from Debian's source packages, and runs make with
# them. Debian has no source of mpdecimal, so Neon has Debian's build of Intel's library.
set -euo pipefail

build=$1
shift
folder=$PWD/$build
sources=$folder/sources

build_dependencies() (
  bash spec/cross/fetch.sh "$sources" source lua5.4 utf8proc pcre2 lua-filesystem
  mkdir -p "$folder"/{bin,include,lib}
  cp /usr/include/bid_{conf,functions}.h "$sources/utf8proc/utf8proc.h" "$folder/include"
  # It has one call that only glibc answers, in a function that only the specs tagged intel would reach.
  objcopy --redefine-sym __sprintf_chk=abort "$(gcc -print-file-name=libbidgcc000.a)" "$folder/lib/libbidgcc000.a"

  cd "$sources/lua5.4/src"
  rm luac.c
  musl-gcc -O1 -DLUA_USE_LINUX -Wl,-E ./*.c -o "$folder/bin/lua5.4"
  musl-gcc -O1 -fPIC -I. -shared "$sources/lua-filesystem/src/lfs.c" -o "$folder/lfs.so"

  cd "$sources/utf8proc"
  musl-gcc -O2 -fPIC -c utf8proc.c
  ar rcs "$folder/lib/libutf8proc.a" utf8proc.o

  cd "$sources/pcre2"
  env -u MAKEFLAGS ./configure --quiet CC=musl-gcc CFLAGS=-O1 --disable-shared --with-pic --enable-jit >/dev/null
  make -s libpcre2-8.la LIBTOOLFLAGS=--no-warnings >/dev/null
  cp src/pcre2.h "$folder/include"
  cp .libs/libpcre2-8.a "$folder/lib"
)
[ -e "$folder/lib/libpcre2-8.a" ] || build_dependencies

PATH=$folder/bin:$PATH exec "$@" LUA=lua5.4 BUILD="$build" CC=musl-gcc CFLAGS='-O1 -Werror' NEON=yes PATTERNS=yes \
  LUA_INCDIR="$sources/lua5.4/src" CPPFLAGS="-isystem $folder/include" LDFLAGS="-L$folder/lib" BORROWS_BUSTED=yes \
  SKIPPED_TAGS=intel
