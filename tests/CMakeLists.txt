pkg_check_modules(check REQUIRED IMPORTED_TARGET check)

add_library(unit_harness STATIC unit/unit.c)
target_link_libraries(unit_harness PUBLIC mmemu_base PkgConfig::check)
target_compile_definitions(unit_harness PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# mmemu_unit_tests(NAME USES layer...)
#
# Makes the C files of the calling folder into the test program test_NAME.
function(mmemu_unit_tests name)
    cmake_parse_arguments(UNIT "" "" "USES" ${ARGN})
    file(GLOB sources CONFIGURE_DEPENDS *.c)
    add_executable(test_${name} ${sources})
    list(TRANSFORM UNIT_USES PREPEND mmemu_)
    target_link_libraries(test_${name} unit_harness ${UNIT_USES})
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

file(GLOB_RECURSE suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(REMOVE_ITEM suites ${CMAKE_CURRENT_LIST_FILE})
foreach(suite ${suites})
    get_filename_component(folder ${suite} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
