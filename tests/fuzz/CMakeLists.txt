option(MMEMU_FUZZ "Build the fuzzer, with clang" OFF)

file(GLOB sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/(replay|large_blocks)\\.c$")
add_library(fuzz_targets OBJECT ${sources} ../unit/s1ap/samples.c)
target_link_libraries(fuzz_targets PUBLIC world mmemu_app_cli)
target_compile_definitions(fuzz_targets PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(fuzz_replay replay.c)
target_link_libraries(fuzz_replay fuzz_targets)
if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/regressions)
    add_test(NAME fuzz_regressions COMMAND fuzz_replay)
endif()

if(MMEMU_FUZZ)
    add_executable(fuzzer large_blocks.c)
    target_link_libraries(fuzzer fuzz_targets)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer LINKER:--wrap=malloc,--wrap=calloc,--wrap=free)
endif()
