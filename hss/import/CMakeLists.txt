mmemu_layer(USES lib/json lib/security nas hss hss/store PACKAGES zlib expat)

# libcsv has no pkg-config file.
find_library(CSV_LIBRARY csv REQUIRED)
target_link_libraries(${layer} PUBLIC ${CSV_LIBRARY})
