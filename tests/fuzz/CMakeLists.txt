cmake_minimum_required(VERSION 3.22)
project(coop-fuzz LANGUAGES CXX)

add_compile_options(-g1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=undefined)
add_link_options(-fsanitize=fuzzer,address,undefined)
include(../../cmake/Standalone.cmake)

file(GLOB_RECURSE air CONFIGURE_DEPENDS ${root}/lib/air/*.cc ${root}/lib/transport/*.cc)
list(FILTER air EXCLUDE REGEX "dispatcher|report_channel") # They need the conference link.
target_sources(coop_dsp PRIVATE ${air} ${root}/lib/conference/wire.cc ${root}/lib/conference/indices.cc
               ${root}/lib/schemes/virtual_mimo/forward.cc)
foreach(name header message segments tiles wifi)
    add_executable(fuzz_${name} ${name}.cc)
    target_link_libraries(fuzz_${name} PRIVATE coop_dsp)
endforeach()
