# SPDX-License-Identifier: GPL-3.0-or-later
#
# lib/dsp by itself, without GNU Radio, for cross-compiling.
cmake_minimum_required(VERSION 3.22)
project(coop-portable LANGUAGES CXX)

set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)
include(${root}/cmake/Arithmetic.cmake)
find_package(Eigen3 REQUIRED NO_MODULE)
find_path(HEADERS hwy/highway.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/lib/dsp/*.cc)
add_executable(coop_portable checks.cc ${sources})
target_compile_features(coop_portable PRIVATE cxx_std_20)
target_compile_options(coop_portable PRIVATE -O2 ${COOP_ARITHMETIC} -Wno-ignored-attributes -Wno-psabi)
target_include_directories(coop_portable PRIVATE ${root}/include ${root}/lib)
target_include_directories(coop_portable SYSTEM PRIVATE ${HEADERS})
target_link_libraries(coop_portable PRIVATE Eigen3::Eigen)
foreach(name hwy fftw3f_threads fftw3f deflate)
    find_library(${name}_LIBRARY ${name} REQUIRED)
    target_link_libraries(coop_portable PRIVATE ${${name}_LIBRARY})
endforeach()
