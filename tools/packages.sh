# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154
#
# ./run packages: installs gr-coop in each of its four ways, from a copy of the checkout's files. Then
# it moves that copy away and uses each install. In a conda environment it does so for the conda
# package instead. Nothing is installed on the system.

build_packages() {
    local python=$1 route
    echo "run: building with CMake"
    quietly cmake -S "$source" -B "$source/build/cmake" -G Ninja -DCMAKE_INSTALL_PREFIX="$work/cmake"
    quietly cmake --build "$source/build/cmake" --parallel "$(nproc)" --target install
    cp "$source/build/cmake/install_manifest.txt" "$work"
    echo "run: building the .deb"
    quietly cmake "$source/build/cmake" -DCMAKE_INSTALL_PREFIX=/usr
    quietly cmake --build "$source/build/cmake" --parallel "$(nproc)" --target package
    cp "$source"/build/cmake/gr-coop_*.deb "$root/dist"
    quietly apt-get install --simulate "$source"/build/cmake/gr-coop_*.deb
    dpkg-deb --extract "$source"/build/cmake/gr-coop_*.deb "$work/root"
    mv "$work/root/usr" "$work/deb"

    for route in wheel git; do
        "$python" -m venv --system-site-packages "$work/$route"
    done
    echo "run: building the wheel"
    quietly "$work/wheel/bin/pip" wheel --no-deps --wheel-dir "$work" "$source"
    cp "$work"/gr_coop-*.whl "$root/dist"
    quietly "$work/wheel/bin/pip" install "$work"/gr_coop-*.whl
    echo "run: installing from git"
    quietly "$work/git/bin/pip" install "git+file://$source"
}

use_install() {
    local prefix=$work/$1 python=$2 packages
    packages=$(dirname "$(dirname "$(find "$prefix" -path '*-packages/gnuradio/coop')")")
    mkdir "$work/user-$1"
    cd "$work/user-$1" || exit
    quietly "$prefix/bin/gr_coop" demo
    quietly "$prefix/bin/gr_coop" doctor
    quietly "$prefix/bin/gr_coop" reproduce virtual-mimo/figure-2 --quick
    quietly "$prefix/bin/gr_coop" testbed "$prefix/share/gnuradio/examples/coop/testbeds/virtual-mimo.toml" \
        --virtual --frames 80
    quietly env GRC_BLOCKS_PATH="$prefix/share/gnuradio/grc/blocks" PYTHONPATH="$packages" \
        "$python" "$(command -v grcc)" "$prefix/share/gnuradio/examples/coop/virtual_mimo_loopback.grc"
    quietly grep coop.virtual_mimo_relay virtual_mimo_loopback.py
    quietly ls gr_coop_demo.png "$packages"/gnuradio/coop/{py.typed,coop_python/dsp.pyi}
    echo "run: the $1 install works"
}

# The recipe's test installs the package in a new environment, and runs the demo there.
check_conda_package() {
    command -v rattler-build >/dev/null || fail "this environment lacks rattler-build"
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    echo "run: building the conda package"
    COOP_VERSION=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/pyproject.toml") \
        quietly rattler-build build --recipe "$root/conda" --channel conda-forge --output-dir "$work"
    mkdir -p "$root/dist"
    cp "$work"/linux-*/gr-coop-*.conda "$root/dist"
    echo "run: the conda package works in a new environment, and is in dist/"
}

check_packages() {
    local python left
    [[ -z ${CONDA_PREFIX:-} ]] || {
        check_conda_package
        return
    }
    python=$(gnuradio_python)
    work=$(mktemp -d) source=$work/source
    trap 'rm -rf "$work"' EXIT
    # The four builds then share what they compile.
    export TMPDIR=$work CCACHE_BASEDIR=$work CMAKE_CXX_COMPILER_LAUNCHER=ccache
    mkdir -p "$source" "$root/dist"
    (cd "$root" && git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$source")
    git -C "$source" init --quiet
    git -C "$source" add --all
    git -C "$source" -c user.name=run -c user.email=run@localhost commit --quiet --no-verify --message copy

    build_packages "$python"
    mv "$source" "$work/away"
    use_install cmake "$python"
    use_install deb "$python"
    use_install wheel "$work/wheel/bin/python"
    use_install git "$work/git/bin/python"

    quietly cmake -S "$work/cmake/share/gnuradio/examples/coop/cpp" -B "$work/outside" -DCMAKE_PREFIX_PATH="$work/cmake"
    quietly cmake --build "$work/outside"
    quietly "$work/outside/quantize"
    echo "run: an outside C++ project links and runs"

    mv "$work/away" "$source"
    cp "$work/install_manifest.txt" "$source/build/cmake"
    quietly cmake --build "$source/build/cmake" --target uninstall
    left=$(find "$work/cmake" ! -type d -o -name '*coop*')
    [[ -z $left ]] || fail "uninstall left these: $left"
    echo "run: uninstall leaves nothing. The wheel and the .deb are in dist/"
}
