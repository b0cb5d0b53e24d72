#!/usr/bin/env bash
# What the other scripts share. They source it from the project's root.

# install_packages GROUP...: installs what is missing of those groups in scripts/packages.txt.
install_packages() {
  local group package command missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so install the equivalents of scripts/packages.txt yourself." >&2
    return
  fi
  local installed
  installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n')
  while read -r group package command; do
    if [[ " $* " == *" $group "* ]] && ! grep -qxF "installed $package" <<<"$installed" &&
      ! command -v "${command:-/nothing}" >/dev/null; then
      missing+=("$package")
    fi
  done <scripts/packages.txt
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || {
      echo "sudo is missing; as root, run: apt-get install ${missing[*]}" >&2
      return 1
    }
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# configure FOLDER [CMAKE_OPTION]...: a folder that exists keeps its generator.
configure() {
  local generator=(-G Ninja)
  [[ -f $1/CMakeCache.txt ]] && generator=()
  cmake -S . -B "$1" "${generator[@]}" --log-level=NOTICE "${@:2}" >&2
}

# configure_product: build/, without the tests unless it has them already.
configure_product() {
  if [[ -f build/CMakeCache.txt ]]; then
    configure build
  else
    configure build -DBUILD_TESTING=OFF
  fi
}

# build FOLDER [TARGET]...: a compiler may take a gigabyte, which a small board does not have for every core.
build() {
  local jobs gigabytes targets=()
  gigabytes=$(awk '/MemTotal/ { print int($2 / 1000000) }' /proc/meminfo)
  jobs=$(nproc)
  ((gigabytes >= jobs)) || jobs=$((gigabytes > 0 ? gigabytes : 1))
  (($# == 1)) || targets=(--target "${@:2}")
  cmake --build "$1" --parallel "$jobs" "${targets[@]}" >&2
}
