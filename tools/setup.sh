# shellcheck shell=bash
# Sourced by tools/run, tools/package, tests/run and .ci/run. Every message goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config libcli11-dev nlohmann-json3-dev libfmt-dev
                libisal-dev libhwy-dev)
test_packages=(doctest-dev python3 python3-jsonschema sigrok-cli)

# Installs those of the given Debian packages that are missing.
need_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [ -d "$root/build" ] || echo "This is not Debian. Install your system's equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing missing packages: ${missing[*]}" >&2
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || { echo "That needs root, and there is no sudo. Install them and run this again." >&2; exit 2; }
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# The page's build tools, at the versions in its lock file.
need_node_modules() {
  command -v npm >/dev/null || need_packages npm
  [ "$root/web/node_modules/.package-lock.json" -nt "$root/web/package-lock.json" ] ||
    npm ci --prefix "$root/web" --ignore-scripts --no-audit --no-fund --loglevel=error >&2 </dev/null
}

# configure PRESET [CMAKE ARGUMENTS]
configure() {
  cmake -S "$root" --preset "$@" --log-level=WARNING >&2 </dev/null
}

# build PRESET [TARGET]; silent if there is nothing to do.
build() {
  cmake --build "$root/build/$1" ${2:+--target "$2"} --parallel "$(getconf _NPROCESSORS_ONLN)" </dev/null |
    sed -E '/no work to do|Re-checking globbed/d' >&2
}
