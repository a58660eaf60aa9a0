# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.22)
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/cmake")

include(CoopAbi)
coop_choose_compiler()

project(gr-coop VERSION 0.1.0 LANGUAGES CXX C)

option(COOP_BENCHMARKS "Build the benchmarks" OFF)
set(COOP_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Gnuradio 3.10 REQUIRED)
if(Gnuradio_VERSION VERSION_LESS 3.10.4)
    message(FATAL_ERROR
        "This GNU Radio is ${Gnuradio_VERSION}, and gr-coop needs 3.10.4 or later to find radios. "
        "On Ubuntu 22.04 and other systems with an older one, use conda: see docs/install.md.")
endif()
find_package(PkgConfig REQUIRED)
find_library(DEFLATE deflate REQUIRED) # for its CRC-32
find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f>=3.3.6)
find_library(FFTW_THREADS fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
find_package(UHD 4 REQUIRED)
pkg_check_modules(ZMQ REQUIRED IMPORTED_TARGET libzmq>=4.3)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET libhwy>=1.0.3)
include(GNUInstallDirs)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
if(COOP_SANITIZE)
    add_compile_options(-fsanitize=${COOP_SANITIZE} -fno-sanitize-recover=undefined -g1 -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${COOP_SANITIZE})
endif()

# A wheel keeps the library inside the Python package.
if(SKBUILD)
    set(GR_PYTHON_DIR .)
    set(CMAKE_INSTALL_LIBDIR gnuradio/coop)
    set(CMAKE_INSTALL_BINDIR ${SKBUILD_SCRIPTS_DIR})
    set(CMAKE_INSTALL_DATADIR ${SKBUILD_DATA_DIR}/share)
elseif(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /usr/lib/python3/dist-packages)
    set(GR_PYTHON_DIR lib/python3/dist-packages)
endif()

add_subdirectory(lib)
add_subdirectory(python)
add_executable(coop_portable EXCLUDE_FROM_ALL tests/portable/checks.cc)
target_link_libraries(coop_portable PRIVATE gnuradio-coop)
target_include_directories(coop_portable PRIVATE lib)
if(COOP_BENCHMARKS)
    add_subdirectory(benchmarks)
endif()

if(NOT SKBUILD)
    include(Packaging)
endif()
install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/coop)
