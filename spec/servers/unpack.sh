#!/bin/bash
# unpack.sh FOLDER PACKAGE…  unpacks into FOLDER whatever apt would have to install for those Debian packages.
# Installing a server would start it, now and at each boot, and nginx would listen on port 80 of every address.
set -euo pipefail
folder=$1
shift

[ ! -d "$folder" ] || exit 0
if ! command -v apt-get >/dev/null || [ "${INSTALL_PACKAGES:-yes}" = no ]; then
  echo "Fetching nothing, so these must be installed: $*"
  exit 0
fi

# The folder appears only once it is whole.
partial=$folder.partial
fetch() {
  local missing
  rm -rf "$partial" && mkdir -p "$partial/root" || return
  missing=$(LC_ALL=C apt-get install --simulate --no-install-recommends "$@" | awk '$1 == "Inst" { print $2 }') || return
  [ -n "$missing" ] || return 0
  # shellcheck disable=SC2086 # The list is split into its words on purpose.
  echo "Unpacking into $folder, without installing:" $missing && (cd "$partial" && apt-get download -qq $missing)
}

if ! fetch "$@"; then
  echo "Trying again with fresh package lists."
  as_root=
  [ "$(id -u)" = 0 ] || as_root=sudo
  $as_root apt-get update -qq || echo "Some package lists could not be fetched; trying with those that are here."
  fetch "$@"
fi

shopt -s nullglob
for package in "$partial"/*.deb; do dpkg-deb --extract "$package" "$partial/root"; done
mv "$partial/root" "$folder"
rm -r "$partial"
