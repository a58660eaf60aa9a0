# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154
#
# ./run aarch64: cross-compiles lib/dsp with tests/portable, runs that under qemu-user, and compares
# what must be the same on every CPU with this machine's. Debian only.

# The libraries are unpacked into the build tree, so the system gets no foreign architecture.
unpack_arm_libraries() {
    local package apt=(-qq -o "Dir::State::Lists=$1/lists" -o "Dir::Cache=$1/cache" -o APT::Architecture=arm64
        -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" -o Dir::State::status=/dev/null)
    mkdir -p "$1/lists/partial" "$1/cache" "$1/packages"
    apt-get "${apt[@]}" update
    (cd "$1/packages" && apt-get "${apt[@]}" download libhwy-dev 'libhwy1*' libfftw3-dev libfftw3-single3 libdeflate-dev libdeflate0)
    for package in "$1"/packages/*.deb; do
        dpkg-deb --extract "$package" "$1/root"
    done
    touch "$1/ready"
}

check_aarch64() {
    local folder=$build/aarch64 libraries
    [[ -e $folder/ready ]] || unpack_arm_libraries "$folder"
    libraries=$folder/root/usr/lib/aarch64-linux-gnu
    echo "run: building lib/dsp for aarch64"
    quietly cmake -S "$root/tests/portable" -B "$folder/build" -G Ninja -DCMAKE_SYSTEM_NAME=Linux \
        -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
        -DCMAKE_LIBRARY_PATH="$libraries" -DCMAKE_INCLUDE_PATH="$folder/root/usr/include"
    quietly cmake --build "$folder/build" --parallel "$(nproc)"
    qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH="$libraries" "$folder/build/coop_portable" >"$folder/digests"
    quietly cmake --build "$build" --target coop_portable
    "$build/coop_portable" | diff - "$folder/digests" || fail "aarch64 and this CPU give different results"
    echo "run: aarch64 and this CPU agree"
}
