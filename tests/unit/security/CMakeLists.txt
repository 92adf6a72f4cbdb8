mmemu_unit_tests(security USES lib/security nas s1ap)

pkg_check_modules(vectors_json REQUIRED IMPORTED_TARGET jansson)
target_link_libraries(test_security PRIVATE PkgConfig::vectors_json)
target_compile_definitions(test_security PRIVATE VECTORS="${CMAKE_CURRENT_SOURCE_DIR}/vectors.json")

# The tests compare the library with the portable code, so they have to know whether it is there.
target_compile_definitions(test_security
                           PRIVATE $<TARGET_PROPERTY:mmemu_lib_security,COMPILE_DEFINITIONS>)
