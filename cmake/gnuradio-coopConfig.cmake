#
# find_package(gnuradio-coop) gives the target gnuradio::gnuradio-coop.
include(CMakeFindDependencyMacro)
enable_language(C) # GNU Radio's own checks need it.
find_dependency(Gnuradio 3.10)
include(${CMAKE_CURRENT_LIST_DIR}/gnuradio-coopTargets.cmake)
