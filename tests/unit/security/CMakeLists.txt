mmemu_unit_tests(security USES lib/security nas s1ap)

pkg_check_modules(vectors_json REQUIRED IMPORTED_TARGET jansson)
target_link_libraries(test_security PRIVATE PkgConfig::vectors_json)
target_compile_definitions(test_security PRIVATE VECTORS="${CMAKE_CURRENT_SOURCE_DIR}/vectors.json")
