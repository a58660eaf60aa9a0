cmake_minimum_required(VERSION 3.22)
project(coop-portable LANGUAGES CXX)

include(../../cmake/Standalone.cmake)
add_executable(coop_portable checks.cc)
target_link_libraries(coop_portable PRIVATE coop_dsp)
