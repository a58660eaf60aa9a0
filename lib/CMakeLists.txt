# SPDX-License-Identifier: GPL-3.0-or-later

include(Arithmetic)
set(headers ${PROJECT_SOURCE_DIR}/include)

# Parsing headers takes most of a small file's time, so the files of one folder are compiled as one.
# Highway includes a kernel's file again for each instruction set, so those stay apart.
function(coop_compile_by_folder target)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        file(STRINGS ${source} kernel REGEX HWY_TARGET_INCLUDE)
        if(NOT kernel)
            cmake_path(GET source PARENT_PATH folder)
            cmake_path(GET folder FILENAME group)
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
        endif()
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# One layer of the library, from every source file in its folder.
function(coop_layer folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
    add_library(coop_${folder} OBJECT ${sources})
    target_include_directories(coop_${folder} PRIVATE ${headers} .)
    target_link_libraries(coop_${folder} PRIVATE ${ARGN})
    target_compile_options(coop_${folder} PRIVATE ${COOP_ARITHMETIC})
    target_link_libraries(gnuradio-coop PRIVATE coop_${folder} ${ARGN})
endfunction()

add_library(gnuradio-coop SHARED)
add_library(gnuradio::gnuradio-coop ALIAS gnuradio-coop)
target_include_directories(gnuradio-coop PUBLIC "$<BUILD_INTERFACE:${headers}>"
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(gnuradio-coop PUBLIC cxx_std_20)
target_link_libraries(gnuradio-coop PUBLIC gnuradio::gnuradio-runtime)
if(NOT SKBUILD) # A wheel cannot hold the links.
    set_target_properties(gnuradio-coop PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
endif()

coop_layer(dsp PkgConfig::HWY PkgConfig::FFTW ${FFTW_THREADS} Eigen3::Eigen ${DEFLATE})
coop_layer(air Eigen3::Eigen)
coop_layer(transport ${DEFLATE})
coop_layer(conference ${DEFLATE} PkgConfig::ZMQ Threads::Threads)
coop_layer(schemes)
coop_layer(blocks gnuradio::gnuradio-runtime)

foreach(layer dsp air transport conference schemes)
    coop_compile_by_folder(coop_${layer})
endforeach()
# Highway's vector types lose their alignment attribute inside std::array, which does no harm.
target_compile_options(coop_dsp PRIVATE -Wno-ignored-attributes)
# GNU Radio's headers take seconds to parse, so several blocks share one parse.
set_target_properties(coop_blocks PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)

install(TARGETS gnuradio-coop EXPORT gnuradio-coopTargets LIBRARY)

# The UHD plug-in. The Python package finds and installs it.
file(GLOB plugin_sources CONFIGURE_DEPENDS virtual_usrp/*.cc)
add_library(coop_virtual_usrp MODULE ${plugin_sources})
target_include_directories(coop_virtual_usrp PRIVATE .)
target_include_directories(coop_virtual_usrp SYSTEM PRIVATE ${UHD_INCLUDE_DIRS})
target_link_libraries(coop_virtual_usrp PRIVATE gnuradio-coop ${UHD_LIBRARIES} Threads::Threads rt)
target_compile_options(coop_virtual_usrp PRIVATE ${COOP_ARITHMETIC})
set_target_properties(coop_virtual_usrp PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
