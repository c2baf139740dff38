#!/bin/bash
# run.sh FOLDER  tries the examples in each host. FOLDER has the packages that unpack.sh found missing.
set -euo pipefail
unpacked=$PWD/$1
work=build/servers/run
rm -rf "$work"
mkdir -p "$work"
unset LUA_PATH LUA_CPATH
libraries=$(printf '%s:' "$unpacked"/usr/lib/*-linux-* "$unpacked"/lib/*-linux-*)$unpacked/usr/lib

server=
stop_server() {
  [ -n "$server" ] || return 0
  kill "$server" 2>/dev/null || true
  for _ in {1..50}; do
    kill -0 "$server" 2>/dev/null || break
    sleep 0.1
  done
  # It is stuck. It leads a process group of its own, which holds its workers.
  if kill -0 "$server" 2>/dev/null; then kill -KILL -- "-$server"; fi
  wait "$server" 2>/dev/null || true
  server=
}
trap stop_server EXIT
trap 'exit 130' HUP INT TERM

fail() { echo "FAILED: $*" >&2; exit 1; }

locate() {
  if [ -e "$unpacked$1" ]; then echo "$unpacked$1"; elif [ -e "$1" ]; then echo "$1"; else fail "$1 is missing"; fi
}

# configure FILE [SED OPTION…]  copies an example's configuration, with free ports in place of its own.
configure() {
  local file=$1
  shift
  read -r port redis_port < <(lua5.3 -l socket -e 'local function bind() return assert(socket.bind("127.0.0.1", 0)) end
    local web, redis = bind(), bind()
    print(select(2, web:getsockname()), (select(2, redis:getsockname())))')
  [ "$(grep -cE '127\.0\.0\.1(:8080|"?,? 6379)\b' "docs/examples/$file")" = 2 ] || fail "$file has other addresses now"
  sed -e "s/:8080\b/:$port/; s/ 6379\b/ $redis_port/" "$@" "docs/examples/$file" >"$work/$file"
}

# try_gate NAME COMMAND…
try_gate() {
  local name=$1 log=$work/$1.log
  shift
  LD_LIBRARY_PATH=$libraries LUA_PATH="$unpacked/usr/share/lua/5.1/?.lua;;" setsid "$@" >"$log" 2>&1 &
  server=$!
  lua5.3 spec/servers/try_gate.lua "$name" "$port" "$redis_port" "$book" || { cat "$log"; fail "$name"; }
  stop_server
  grep -q 'gate: .*gate.rules:.*rule suspended.*Redis answered -LOADING' "$log" || { cat "$log"; fail "$name did not log a fault's cause"; }
}

# Each runs on one thread, so that requests can overlap only by yielding.
nginx=$(locate /usr/sbin/nginx)
ndk_module=$(locate /usr/lib/nginx/modules/ndk_http_module.so)
lua_module=$(locate /usr/lib/nginx/modules/ngx_http_lua_module.so)
configure nginx.conf -e "s|/usr/.*/ndk_http_module.so|\"$ndk_module\"|; s|/usr/.*/ngx_http_lua_module.so|\"$lua_module\"|" \
  -e "s|build/nginx|$work/nginx|; s|docs/examples/gate.rules|$work/gate.rules|"
book=$work/gate.rules
cp docs/examples/gate.rules "$book"
try_gate nginx "$nginx" -e stderr -p "$PWD" -c "$work/nginx.conf" -g 'worker_processes 1;'
[ "$(grep -c 'the old book stays in force' "$work/nginx.log")" = 2 ] || fail "nginx did not log each bad book once"

book=
haproxy=$(locate /usr/sbin/haproxy)
configure haproxy.cfg -e 's/^global$/&\n  nbthread 1/'
try_gate HAProxy "$haproxy" -db -f "$work/haproxy.cfg"

env -i PATH="$PATH" HOME="$PWD/$work" TMPDIR="$PWD/$work" LUA_PATH='lua/?.lua;lua/?/init.lua;;' LUA_CPATH='build/luajit/?.so;;' \
  timeout 60 nvim --headless --clean -n -c 'luafile spec/servers/try_neovim.lua' -c cquit </dev/null || fail Neovim
