mmemu_layer(USES lib/io lib/sctp lib/json gateway control control/trace hss hss/import mme sim
    sim/load rest rest/server)
target_compile_definitions(${layer} PRIVATE MMEMU_VERSION="${PROJECT_VERSION}")
