# shellcheck shell=sh
# Makes sure of a C compiler, which builds the bundled SQLite, and of Rust. Source this file.

has() { command -v "$1" >/dev/null 2>&1; }

install_packages() {
    if ! has apt-get; then
        [ "$1" != --no-install-recommends ] || shift
        echo "install these with your package manager, then run this again: $*" >&2
        exit 1
    fi
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update
    $as_root apt-get install -y "$@"
}

has cc || install_packages gcc libc6-dev

PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
if ! has cargo; then
    has curl || install_packages curl ca-certificates
    curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path
fi

target="${CARGO_TARGET_DIR:-target}"

# The Python packages of the tests, in $target/python.
install_python_packages() {
    wanted=tests/protocols/requirements.txt
    cmp -s $wanted "$target/python/installed.txt" && return
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3 python3-venv
    python3 -m venv "$target/python"
    "$target/python/bin/pip" install --quiet --requirement $wanted
    cp $wanted "$target/python/installed.txt"
}
