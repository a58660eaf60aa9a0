#
# A project outside gr-coop: cmake -B build && cmake --build build && build/quantize
cmake_minimum_required(VERSION 3.22)
project(quantize LANGUAGES CXX)

find_package(gnuradio-coop 0.1 REQUIRED)
add_executable(quantize quantize.cc)
target_link_libraries(quantize PRIVATE gnuradio::gnuradio-coop)
