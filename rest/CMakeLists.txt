include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

mmemu_layer(rest USES base control gtpu load mme nas sim store trace
    PACKAGES jansson libmicrohttpd nettle)
mmemu_embed(mmemu_rest openapi_document ${PROJECT_SOURCE_DIR}/schemas/openapi.json)

# libcsv has no pkg-config file.
find_library(CSV_LIBRARY csv REQUIRED)
target_link_libraries(mmemu_rest PUBLIC ${CSV_LIBRARY})
include(${PROJECT_SOURCE_DIR}/web/embed.cmake)
