include(${PROJECT_SOURCE_DIR}/scripts/cmake/embed.cmake)

mmemu_layer(USES app/scenario sim/load)
mmemu_embed(${layer} report_style ${CMAKE_CURRENT_SOURCE_DIR}/report.css)
