# shellcheck shell=bash disable=SC2034
# What the scripts share: the Debian packages that they need, and the build. All that this prints
# goes to standard error and it reads no input, so polyc's own streams stay clean.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
declare -r root

declare -ra build_packages=(
    g++ g++-multilib cmake ninja-build re2c libboost-dev libfmt-dev libcli11-dev
    nlohmann-json3-dev catch2 yasm binutils qemu-user graphviz
    dpkg-dev file # With these, CPack finds the package's dependencies.
)
declare -ra test_packages=(python3 gdb chromium libxml2-utils make bubblewrap nasm lld neovim)
declare -ra lint_packages=(clang-format clang-tidy python3 flake8 mypy shellcheck)
declare -ra sanitizer_packages=(clang libclang-rt-dev llvm)

# install_packages PACKAGE...: installs those that are missing.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        return 0 # Not Debian: CMake will name whatever is missing.
    fi
    local installed package
    local -a missing=() as_root=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "Installing ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "As root, run: apt-get install ${missing[*]}" >&2
            exit 2
        fi
        as_root=(sudo)
    fi
    local -ra apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    # One unreachable source fails the update, yet the packages may well be in another.
    "${apt[@]}" update </dev/null >&2 || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2 || exit 2
}

# install_node_modules FOLDER: what its package-lock.json lists, unless that is there already.
install_node_modules() {
    if ! command -v node >/dev/null || ! command -v npm >/dev/null; then
        install_packages nodejs npm
    fi
    local -r folder=$root/$1
    if [[ ! $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]]; then
        npm --prefix "$folder" ci --ignore-scripts --no-audit --no-fund --loglevel=error \
            </dev/null >&2 || exit 2
    fi
}

# build FOLDER TARGET [CMAKE_OPTION...]: silent when there is nothing to do.
build() {
    local -r folder=$root/$1 target=$2
    shift 2
    mkdir -p "$folder"
    (
        flock 9 # Several polyc commands may start at once.
        if [[ ! -f $folder/build.ninja ]]; then
            cmake -S "$root" -B "$folder" -G Ninja --log-level=WARNING "$@" || exit
        fi
        ninja -C "$folder" -j "$(nproc)" "$target" |
            sed -u -E '/^ninja: (Entering|no work)|Re-checking globbed/d'
    ) 9>"$folder/.lock" </dev/null >&2 || exit 2
}

# build_sanitized FOLDER TARGET [CMAKE_OPTION...]: with AddressSanitizer and UBSan.
build_sanitized() {
    install_packages "${build_packages[@]}" "${sanitizer_packages[@]}"
    build "$@" -DCMAKE_CXX_COMPILER=clang++ -DPOLYC_SANITIZE=ON
}
