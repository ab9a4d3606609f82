#!/bin/sh
# Installs clyde from a release, then runs `clyde sync`.
#
#   sh bootstrap.sh RELEASE_URL [ARGUMENTS OF SYNC...]
#
# Only the last line runs anything, so a copy that was cut short on its way to `sh` does nothing.

usage() {
  echo 'usage: sh bootstrap.sh RELEASE_URL [ARGUMENTS OF SYNC...]'
}

# fail MESSAGE HINT [EXIT_CODE]
fail() {
  printf 'error: %s\nhint: %s\n' "$1" "$2" >&2
  exit "${3:-1}"
}

has() {
  command -v "$1" > /dev/null 2>&1
}

# The fifth byte of an ELF program is 1 if it has 32 bits.
is_32_bit() {
  if has getconf; then
    [ "$(getconf LONG_BIT 2> /dev/null)" = 32 ]
  else
    case $(od -An -tu1 -j4 -N1 /bin/sh 2> /dev/null) in *1) true ;; *) false ;; esac
  fi
}

# Sets asset and suffix.
choose_executable() {
  suffix=
  case $(uname -s) in
    Linux) os=linux ;;
    Darwin) os=macos ;;
    MINGW* | MSYS* | CYGWIN*) os=windows suffix=.exe ;;
    *) fail "there is no clyde executable for $(uname -s)" 'install Node 20 or later, and the npm package' ;;
  esac
  case $(uname -m) in
    x86_64 | amd64) arch=x86_64 ;;
    aarch64 | arm64) arch=aarch64 ;;
    *) fail "there is no clyde executable for $(uname -m)" 'install Node 20 or later, and the npm package' ;;
  esac
  # uname reports the kernel. A Raspberry Pi, or a container, may have only 32-bit programs on a 64-bit one.
  if [ "$os" = linux ] && is_32_bit; then
    fail 'there is no clyde executable for a 32-bit system' 'install Node 20 or later, and the npm package'
  fi
  # Under Rosetta, uname reports the emulated CPU.
  if [ "$os" = macos ] && [ "$(sysctl -n sysctl.proc_translated 2> /dev/null)" = 1 ]; then arch=aarch64; fi
  asset=clyde-$arch-$os$suffix
}

# download NAME DESTINATION. The messages leave out the URL, which may hold a password.
download() {
  if has curl; then
    case $release in
      https://*) redirects='=https' ;;
      *) redirects='=http,https' ;;
    esac
    curl --fail --silent --show-error --globoff --location --proto-redir "$redirects" --retry 2 \
      --connect-timeout 30 --speed-limit 1 --speed-time 60 --output "$2" "$release/$1"
  elif has wget; then
    # Only options that BusyBox's wget has too.
    wget -q -t 3 -O "$2" "$release/$1"
  else
    fail 'neither curl nor wget is installed' 'install one of them'
  fi || fail "cannot download $1" 'check the release URL and your connection; nothing was changed'
}

sha256_of() {
  if has sha256sum; then
    sha256sum < "$1"
  elif has shasum; then
    shasum -a 256 < "$1"
  elif has openssl; then
    openssl dgst -sha256 -r < "$1"
  else
    fail 'there is no program to compute a sha256' 'install sha256sum, shasum or openssl'
  fi
}

# A line is a hash, a space, a space or a star, and a name.
published_sha256() {
  { LC_ALL=C tr -d '\r\357\273\277' < "$1" && echo; } | while read -r hash name; do
    case $name in
      "$asset" | "*$asset") printf '%s\n' "$hash" | tr A-F a-f ;;
    esac
  done
}

main() {
  set -eu
  case ${1-} in
    -h | --help) usage && exit 0 ;;
    https://?* | http://?* | file://?*) release=${1%/} ;;
    *) fail 'the first argument must be the URL of a release' "$(usage)" 2 ;;
  esac
  shift
  choose_executable

  work=$(mktemp -d "${TMPDIR:-/tmp}/clyde-bootstrap.XXXXXX") ||
    fail 'cannot make a temporary folder' 'set TMPDIR to a folder that you can write to'
  trap 'rm -rf "$work"' EXIT
  trap 'exit 129' HUP
  trap 'exit 130' INT
  trap 'exit 143' TERM

  download SHA256SUMS "$work/SHA256SUMS"
  expected=$(published_sha256 "$work/SHA256SUMS")
  [ ${#expected} -eq 64 ] ||
    fail "SHA256SUMS does not give one sha256 for $asset" 'check that the URL is a release that has this platform'

  clyde=$work/clyde$suffix
  echo "Downloading $asset" >&2
  download "$asset" "$clyde"
  actual=$(sha256_of "$clyde")
  actual=${actual%% *}
  [ "$actual" = "$expected" ] ||
    fail "$asset has sha256 $actual, but SHA256SUMS gives $expected" 'try again; nothing was changed'

  chmod +x "$clyde"
  "$clyde" --version > /dev/null ||
    fail "$asset does not run here" 'if the temporary folder is mounted noexec, set TMPDIR; on musl, use the npm package'

  # The executable copies itself into the home. Standard output is left to sync, for --json.
  "$clyde" setup --update-scripts >&2
  "$clyde" sync "$@"
}

main "$@"
