include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

mmemu_layer(rest USES base control load mme sim gtpu trace PACKAGES jansson libmicrohttpd)
mmemu_embed(mmemu_rest openapi_document ${PROJECT_SOURCE_DIR}/schemas/openapi.json)
