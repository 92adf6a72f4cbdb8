# The fuzzers use the world and its invariants too.
file(GLOB sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/(main|story|allocator)\\.c$")
add_library(world STATIC ${sources})
target_link_libraries(world PUBLIC mmemu_rest)

add_executable(simulation main.c story.c allocator.c)
target_link_libraries(simulation world)
foreach(function malloc calloc realloc strdup free pool_take index_set json_loadb)
    target_link_options(simulation PRIVATE -Wl,--wrap=${function})
endforeach()

set(steps 1000000)
if(MMEMU_SANITIZE)
    set(steps 200000)
endif()
math(EXPR api_steps "${steps} / 5")
add_test(NAME simulation COMMAND simulation --steps ${steps})
add_test(NAME simulation_without_memory COMMAND simulation --steps ${steps} --failing-allocations)
add_test(NAME simulation_of_api COMMAND simulation --steps ${api_steps} --api)
add_test(NAME simulation_of_api_without_memory
         COMMAND simulation --steps ${api_steps} --api --failing-allocations)
