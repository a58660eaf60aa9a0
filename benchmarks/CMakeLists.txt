# SPDX-License-Identifier: GPL-3.0-or-later
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fec)
pkg_check_modules(ITPP IMPORTED_TARGET itpp)

add_executable(coop_bench EXCLUDE_FROM_ALL main.cc gnuradio_rows.cc peak.cc)
target_link_libraries(coop_bench PRIVATE gnuradio-coop gnuradio::gnuradio-fec)
if(ITPP_FOUND)
    target_sources(coop_bench PRIVATE itpp_rows.cc turbo_rows.cc)
    target_link_libraries(coop_bench PRIVATE PkgConfig::ITPP)
    target_compile_definitions(coop_bench PRIVATE COOP_HAS_ITPP)
endif()
