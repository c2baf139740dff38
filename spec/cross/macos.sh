#!/bin/bash
# macos.sh FOLDER
# Runs plain `make` with a compiler and a linker for macOS, and a mock of Homebrew. Apple's headers are not free, so
# this machine's stand in for them: what comes out shows that the flags and paths are right, and could not run.
set -euo pipefail

build=$1
folder=$PWD/$build
brew=$folder/homebrew
mkdir -p "$brew"/{bin,include,lib}
printf '#!/bin/sh\necho "%s"\n' "$brew" >"$brew/bin/brew"
chmod +x "$brew/bin/brew"
cp -r /usr/include/utf8proc.h /usr/include/lua5.4 "$brew/include"
for library in utf8proc m System; do
  printf -- '--- !tapi-tbd\ntbd-version: 4\ntargets: [ x86_64-macos ]\ninstall-name: lib%s.dylib\n...\n' $library \
    >"$brew/lib/lib$library.tbd"
done

compiler="clang --target=x86_64-apple-macos11 -fuse-ld=lld -mlinker-version=700 -Qunused-arguments -U__nonnull"
PATH=$brew/bin:$PATH make --no-print-directory LUA=lua5.4 BUILD="$build" NEON=no PATTERNS=no CFLAGS=-O0 \
  CC="$compiler -idirafter /usr/include/x86_64-linux-gnu"

[ "$(llvm-nm --extern-only --defined-only --just-symbol-name "$build/expr/core.so")" = _luaopen_expr_core ]
llvm-objdump --macho --private-header "$build/expr/core.so" | grep -q BUNDLE
echo "macos: linked as a bundle, with one exported symbol"
