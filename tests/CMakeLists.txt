pkg_check_modules(check REQUIRED IMPORTED_TARGET check)

add_library(unit_harness STATIC unit/unit.c)
target_link_libraries(unit_harness PUBLIC mmemu_lib_base PkgConfig::check)
target_compile_definitions(unit_harness PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# mmemu_unit_tests(NAME USES folder...)
#
# Makes the C files of the calling folder into the test program test_NAME.
function(mmemu_unit_tests name)
    cmake_parse_arguments(UNIT "" "" "USES" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
    list(FILTER sources EXCLUDE REGEX "/main\\.c$")
    add_executable(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE unit_harness)
    mmemu_link(test_${name} PRIVATE ${UNIT_USES})
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

file(GLOB_RECURSE suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(REMOVE_ITEM suites ${CMAKE_CURRENT_LIST_FILE})
foreach(suite ${suites})
    get_filename_component(folder ${suite} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
