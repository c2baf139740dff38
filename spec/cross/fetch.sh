#!/bin/bash
# Unpacks Debian packages into a folder, and changes nothing outside it: apt gets lists and a cache of its own.
#
#   fetch.sh FOLDER i386 lua5.4 ...    another architecture's packages, and all that they depend on
#   fetch.sh FOLDER source lua5.4 ...  the authors' own sources, each into a folder of its name
set -euo pipefail

mkdir -p "$1"
folder=$(cd "$1" && pwd) kind=$2
shift 2
state=$folder/apt
rm -rf "$state"
mkdir -p "$state"/{lists/partial,archives/partial,sources}
touch "$state/status"

# The archives that this machine takes Debian itself from, and none of the others.
type=deb architecture=$kind
if [ "$kind" = source ]; then type=deb-src architecture=$(dpkg --print-architecture); fi
targets() { apt-get indextargets --format "$type \$(REPO_URI) \$(RELEASE) main" 'Created-By: Packages' 'Origin: Debian'; }
targets | sort -u >"$state/sources.list"
# An update to a source package changes only Debian's patches, which are not used.
if [ "$kind" = source ]; then sed -i -E '/-(security|updates) main$/d' "$state/sources.list"; fi
[ -s "$state/sources.list" ] || { echo "This needs Debian's package lists; on Debian, run apt-get update." >&2; exit 1; }

own_apt() {
  apt-get -qq -o Dir::State::Lists="$state/lists" -o Dir::State::Status="$state/status" -o Dir::Cache="$state" \
    -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts="$state/sources" \
    -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" -o APT::Sandbox::User="$(id -un)" "$@"
}

# The machine's own apt.conf may have hooks that tidy the machine's own cache.
printf '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n' >"$state/apt.conf"
own_apt -c "$state/apt.conf" update

if [ "$kind" = source ]; then
  cd "$state"
  own_apt source --download-only --only-source "$@"
  for name; do
    rm -rf "${folder:?}/$name"
    dpkg-source --no-check --skip-debianization -q -x "$name"_*.dsc "$folder/$name" >/dev/null
  done
else
  own_apt install --download-only --no-install-recommends -y "$@"
  # The cross compiler has a C library of its own to link with.
  rm -f "$state"/archives/libc6-dev_*
  for package in "$state"/archives/*.deb; do dpkg -x "$package" "$folder"; done
fi
rm -rf "$state"
