#!/bin/sh
# Installs the missing Debian packages of the given groups in packages.txt.
set -eu

wanted=$(for group in "$@"; do
  awk -v group="$group" '!/^#/ && $2 == group { print $1 }' "$(dirname "$0")/packages.txt"
done)

if ! command -v apt-get >/dev/null; then
  echo "This system has no apt-get. Folia needs what Debian calls:" $wanted >&2
  exit 0
fi

missing=
for package in $wanted; do
  status=$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null || true)
  [ "$status" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" -ne 0 ]; then
  if ! command -v sudo >/dev/null; then
    echo "Packages are missing. As root, run: apt-get install$missing" >&2
    exit 1
  fi
  as_root=sudo
fi
echo "Installing$missing"
$as_root apt-get update --quiet=2
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --quiet=2 --no-install-recommends $missing
