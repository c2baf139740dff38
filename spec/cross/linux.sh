#!/bin/bash
# linux.sh FOLDER TRIPLET QEMU make ...
# Runs make for the machine whose packages are in FOLDER/root. With QEMU empty, this processor runs its programs.
set -euo pipefail

build=$1 triplet=$2 qemu=$3
shift 3
folder=$PWD/$build
root=$folder/root
multiarch=${triplet/i686/i386}
libraries=$root/usr/lib/$multiarch

if [ -n "$qemu" ]; then
  emulator="qemu-$qemu -L $root" naming=-0
else
  emulator="$root/lib/$multiarch/ld-linux.so.2 --library-path $libraries:$root/lib/$multiarch" naming=--argv0
fi

# The specs start Lua too, by its name or by arg[-1]. Both lead here, so the kernel need not know of qemu.
mkdir -p "$folder/bin"
cat >"$folder/bin/lua5.4" <<EOF
#!/bin/sh
LUA_CPATH="$libraries/lua/5.4/?.so;\${LUA_CPATH:-;}" exec $emulator $naming "\$0" "$root/usr/bin/lua5.4" "\$@"
EOF
chmod +x "$folder/bin/lua5.4"

PATH=$folder/bin:$PATH exec "$@" LUA=lua5.4 BUILD="$build" CC="$triplet-gcc" AR="$triplet-ar" EMULATOR="$emulator" \
  CFLAGS='-O2 -Werror' LUA_INCDIR="$root/usr/include/lua5.4" \
  CPPFLAGS="-isystem $root/usr/include -isystem $root/usr/include/$multiarch" \
  LDFLAGS="-L$libraries -Wl,-rpath-link,$libraries:$root/lib/$multiarch"
