include(${PROJECT_SOURCE_DIR}/scripts/cmake/embed.cmake)

mmemu_layer(USES lib/io lib/json s1ap s1ap/json nas nas/json gateway control control/trace
    hss hss/store hss/import mme sim sim/load rest/server)
mmemu_embed(${layer} openapi_document ${PROJECT_SOURCE_DIR}/schemas/openapi.json)
include(console/embed.cmake)
