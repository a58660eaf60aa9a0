# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154
#
# What ./run does first: system packages, the venv and the build. `prepare PURPOSE` is the entry.
# All that it says goes to standard error.

build=$root/build
venv=$root/.venv
if [[ -n ${CONDA_PREFIX:-} ]]; then
    build=$root/build/conda-$(cksum <<<"$CONDA_PREFIX" | cut -d' ' -f1)
    venv=$build/venv
    PYTHON=$CONDA_PREFIX/bin/python
fi

system_packages() {
    echo g++ cmake ninja-build pkg-config ccache gnuradio gnuradio-dev pybind11-dev libhwy-dev \
        libdeflate-dev python3-dev python3-venv python3-scipy python3-matplotlib python3-click \
        python3-rich python3-charset-normalizer gir1.2-gtk-3.0 libeigen3-dev libfftw3-dev libzmq3-dev libuhd-dev python3-uhd \
        uhd-host
    [[ $1 != bench && $1 != lint ]] || echo libitpp-dev libliquid-dev
    [[ $1 != test && $1 != sanitize ]] || echo iproute2 iputils-ping tshark xvfb \
        soapysdr0.8-module-{uhd,hackrf,rtlsdr}
    [[ $1 != aarch64 ]] || echo g++-aarch64-linux-gnu qemu-user
    [[ $1 != packages ]] || echo git dpkg-dev file
    [[ $1 != fuzz ]] || echo clang libclang-rt-dev
}

fail() {
    echo "run: $*" >&2
    exit 2
}

install_system_packages() {
    local package missing=() sudo=()
    if [[ -n ${CONDA_PREFIX:-} ]]; then
        "$PYTHON" -c 'import gnuradio.gr' 2>/dev/null && [[ -x $CONDA_PREFIX/bin/cmake ]] && return
        fail "the conda environment $CONDA_PREFIX lacks GNU Radio or CMake: make one from environment.yml, or deactivate it"
    fi
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        command -v cmake >/dev/null && command -v ninja >/dev/null && gnuradio_python >/dev/null && return
        fail "install your system's equivalents of these Debian packages first: $(system_packages "$1" | xargs)"
    fi
    for package in $(system_packages "$1"); do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
        sudo=(sudo)
    fi
    echo "run: installing ${missing[*]}"
    "${sudo[@]}" apt-get update -qq || echo "run: going on with the package lists that are here"
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# The first python3 on PATH is often not the one that has GNU Radio.
gnuradio_python() {
    local python
    for python in "${PYTHON:-}" /usr/bin/python3 $(type -ap python3); do
        if [[ -n $python ]] && "$python" -c 'import gnuradio.gr' 2>/dev/null; then
            echo "$python"
            return
        fi
    done
    return 1
}

install_python_packages() {
    local python
    if ! "$venv/bin/python" -c 'import gnuradio.gr, pip' 2>/dev/null; then
        python=$(gnuradio_python) || fail "no python3 can import gnuradio.gr; set PYTHON to the one that can"
        echo "run: making $venv"
        "$python" -m venv --clear --system-site-packages "$venv"
    fi
    "$venv/bin/python" "$root/tools/requirements.py" "$1" >"$venv/requirements.txt"
    echo "run: installing Python packages: $(xargs <"$venv/requirements.txt")"
    "$venv/bin/python" -m pip install -qq --disable-pip-version-check -r "$venv/requirements.txt"
}

# Runs a command. It shows the progress of a build, and all of the output if the command fails.
quietly() {
    "$@" 2>&1 | tee "$build/run.log" | show_progress || {
        cat "$build/run.log"
        fail "this failed: $*"
    }
}

# Passes on Ninja's count of steps: each step on a terminal, and otherwise every tenth.
show_progress() {
    local line
    while IFS= read -r line; do
        [[ $line =~ ^\[([0-9]+)/([0-9]+)\]\ (Building|Linking) ]] || continue
        if [[ -t 2 ]]; then
            printf 'run: build step %s of %s\033[K\r' "${BASH_REMATCH[@]:1:2}"
        elif ((BASH_REMATCH[1] % 10 == 0)); then
            printf 'run: build step %s of %s\n' "${BASH_REMATCH[@]:1:2}"
        fi
    done
    [[ ! -t 2 ]] || printf '\033[K'
}

build_module() {
    local options=() targets=(all)
    # A build tree cannot move with its checkout.
    grep -qsx "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$build/CMakeCache.txt" || rm -f "$build/CMakeCache.txt"
    if [[ ! -f $build/CMakeCache.txt || ! -f $build/build.ninja ]]; then
        command -v ccache >/dev/null && options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
        [[ -z ${CONDA_PREFIX:-} ]] || options+=(-DCMAKE_PREFIX_PATH="$CONDA_PREFIX")
        echo "run: building gr-coop, which takes a few minutes the first time"
        quietly cmake -S "$root" -B "$build" -G Ninja -DPYTHON_EXECUTABLE="$(gnuradio_python)" "${options[@]}"
    fi
    if [[ $1 == bench || $1 == lint ]]; then
        [[ $(grep -cE '^(ITPP_FOUND:INTERNAL=1|LIQUID_HEADERS:PATH=/)' "$build/CMakeCache.txt") == 2 ]] ||
            quietly cmake "$build" -DCOOP_BENCHMARKS=ON
        targets+=(coop_bench)
    fi
    quietly cmake --build "$build" --parallel "$(nproc)" --target "${targets[@]}"
}

prepare() {
    local stamp=$venv/ready-$1
    mkdir -p "$build"
    {
        flock 9 # Several nodes may start at once.
        if [[ ! -x $venv/bin/python || ! $stamp -nt $root/pyproject.toml || ! $stamp -nt $root/tools/setup.sh ]]; then
            install_system_packages "$1"
            install_python_packages "$1"
            touch "$stamp" "$venv/ready-use"
        fi
        build_module "$1"
    } 9>"$build/run.lock" >&2 </dev/null

    export PATH=$venv/bin:$PATH
    export PYTHONPATH=$build/python${PYTHONPATH:+:$PYTHONPATH}
    export GRC_BLOCKS_PATH=$root/grc${GRC_BLOCKS_PATH:+:$GRC_BLOCKS_PATH}
}
