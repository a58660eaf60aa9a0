# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154
#
# ./run sanitize [address|thread] [pytest arguments]: the tests, on builds with GCC's sanitizers.

# Python is not built with them, so their run-time library has to be loaded first.
run_sanitized() {
    local name=$1 sanitizers=$2 library=$3 folder=$build/$1 compiler status=0
    echo "run: building with -fsanitize=$sanitizers"
    quietly cmake -S "$root" -B "$folder" -G Ninja -DCOOP_SANITIZE="$sanitizers" -DCMAKE_CXX_FLAGS_RELEASE=-O2 \
        -DPYTHON_EXECUTABLE="$(gnuradio_python)" -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache)"
    quietly cmake --build "$folder" --parallel "$(nproc)"
    compiler=$(sed -n 's/^set(CMAKE_CXX_COMPILER "\(.*\)")/\1/p' "$folder"/CMakeFiles/*/CMakeCXXCompiler.cmake)
    rm -f "$folder"/report.*
    # Python frees little at its end. GNU Radio and ZeroMQ synchronise in ways that a sanitizer sees
    # only if they are built with it.
    ASAN_OPTIONS=detect_leaks=0:log_path=$folder/report UBSAN_OPTIONS=print_stacktrace=1:log_path=$folder/report \
        TSAN_OPTIONS=suppressions=$root/tools/thread.supp:log_path=$folder/report PYTHONPATH=$folder/python \
        setarch --addr-no-randomize \
        env LD_PRELOAD="$("$compiler" -print-file-name="$library") $("$compiler" -print-file-name=libstdc++.so)" \
        "$venv/bin/python" -m pytest --timeout 1500 "${@:4}" || status=$?
    if compgen -G "$folder/report.*" >/dev/null; then
        cat "$folder"/report.*
        fail "the $name sanitizer made reports"
    fi
    return $status
}

check_sanitize() {
    local which=${1:-both}
    [[ $which =~ ^(both|address|thread)$ ]] || fail "sanitize takes address or thread, and then pytest's arguments"
    cd "$root" || exit
    [[ $which == thread ]] || run_sanitized address address,undefined libasan.so --numprocesses 2 "${@:2}"
    [[ $which == address ]] || run_sanitized thread thread libtsan.so tests/conference/test_link.py "${@:2}"
}
