# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154
#
# ./run fuzz [SECONDS]: libFuzzer on each parser that takes bytes from other nodes.
# What it has learnt, and any input that fails, stay in build/fuzz.

check_fuzz() {
    local folder=$build/fuzz name command
    echo "run: building the fuzzers"
    quietly cmake -S "$root/tests/fuzz" -B "$folder" -G Ninja -DCMAKE_CXX_COMPILER=clang++
    quietly cmake --build "$folder" --parallel "$(nproc)"
    cd "$folder" || exit
    for name in header message segments tiles wifi mac_frame; do
        command=("./fuzz_$name")
        [[ $name != mac_frame ]] || command=(python "$root/tests/fuzz/mac_frame.py")
        mkdir -p "$name"
        quietly "${command[@]}" "$name" -max_total_time="${1:-180}" -max_len=9000 -timeout=10
        echo "run: $name: $(grep '^Done' "$build/run.log")"
    done
}
