# The floors that bench/run measures against. They are built on request, and for the tests.
foreach(program echo relay)
    add_executable(bench_${program} ${program}.c)
    target_link_libraries(bench_${program} mmemu_lib_sctp mmemu_allocator)
    if(NOT MMEMU_TESTS)
        set_target_properties(bench_${program} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
endforeach()
