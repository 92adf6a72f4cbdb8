cmake_minimum_required(VERSION 3.18)
project(mmemu VERSION 0.1.0 DESCRIPTION "An LTE MME emulator for test benches" LANGUAGES C)

option(MMEMU_TESTS "Build the unit tests" OFF)
option(MMEMU_WERROR "Treat warnings as errors" OFF)
option(MMEMU_SANITIZE "Build with ASan and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
if(MMEMU_WERROR)
    add_compile_options(-Werror)
endif()
if(MMEMU_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
include(scripts/cmake/layer.cmake)

file(GLOB layer_folders CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     */CMakeLists.txt */*/CMakeLists.txt)
list(FILTER layer_folders EXCLUDE REGEX "^(build|tests|node_modules)")
list(TRANSFORM layer_folders REPLACE "/CMakeLists.txt$" "")
foreach(folder ${layer_folders})
    add_subdirectory(${folder})
endforeach()

include(scripts/cmake/install.cmake)
include(scripts/cmake/package.cmake)

if(MMEMU_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
