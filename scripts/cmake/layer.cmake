# usrsctp allocates several blocks for each message, which mimalloc serves faster than glibc.
option(MMEMU_MIMALLOC "Allocate with mimalloc, where it is found" ON)
find_library(MIMALLOC_LIBRARY mimalloc)
add_library(mmemu_allocator INTERFACE)
if(MMEMU_MIMALLOC AND MIMALLOC_LIBRARY AND NOT MMEMU_SANITIZE)
    target_link_libraries(mmemu_allocator INTERFACE ${MIMALLOC_LIBRARY})
endif()

# mmemu_link(TARGET SCOPE folder...)
#
# Links the layers of those folders. That of hss/store is the library mmemu_hss_store.
function(mmemu_link target scope)
    list(TRANSFORM ARGN REPLACE / _)
    list(TRANSFORM ARGN PREPEND mmemu_)
    target_link_libraries(${target} ${scope} ${ARGN})
endfunction()

# mmemu_layer([USES folder...] [PACKAGES pkg-config-name...])
#
# Makes the calling folder a layer: a library of its C files, and of those in subfolders that are
# not layers themselves. Every layer uses lib/base. Sets `layer` to the library's name.
function(mmemu_layer)
    cmake_parse_arguments(LAYER "" "" "USES;PACKAGES" ${ARGN})
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
    string(REPLACE / _ layer mmemu_${folder})
    set(layer ${layer} PARENT_SCOPE)

    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} *.c)
    list(FILTER sources EXCLUDE REGEX "/main\\.c$")
    foreach(other ${layer_folders})
        if(other MATCHES "^${folder}/")
            list(FILTER sources EXCLUDE REGEX "^${other}/")
        endif()
    endforeach()
    list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/)
    add_library(${layer} STATIC ${sources})
    target_include_directories(${layer} PUBLIC ${PROJECT_SOURCE_DIR})

    list(APPEND LAYER_USES lib/base)
    list(REMOVE_ITEM LAYER_USES ${folder})
    mmemu_link(${layer} PUBLIC ${LAYER_USES})
    foreach(package ${LAYER_PACKAGES})
        pkg_check_modules(${package} REQUIRED IMPORTED_TARGET GLOBAL ${package})
        target_link_libraries(${layer} PUBLIC PkgConfig::${package})
    endforeach()
endfunction()
