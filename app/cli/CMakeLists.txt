mmemu_layer(USES lib/sctp lib/io lib/json s1ap/json nas/json gateway control/trace hss/import mme sim sim/load rest rest/server
    app/runtime app/scenario app/report)

add_executable(mmemu main.c)
target_link_libraries(mmemu ${layer} mmemu_allocator)
