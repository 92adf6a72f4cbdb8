# mmemu_embed(TARGET SYMBOL FILE)
#
# Builds the contents of FILE into TARGET, as `const struct bytes SYMBOL`. This file is also the
# script that writes the C source.
if(CMAKE_SCRIPT_MODE_FILE)
    file(READ ${INPUT} octets HEX)
    string(REGEX REPLACE "(................................)" "\\1\n" octets "${octets}")
    string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," octets "${octets}")
    file(WRITE ${OUTPUT}
         "#include \"lib/base/bytes.h\"\n"
         "static const uint8_t octets[] = {\n${octets}0};\n"
         "const struct bytes ${SYMBOL} = {octets, sizeof octets - 1};\n")
    return()
endif()

function(mmemu_embed target symbol file)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
    add_custom_command(
        OUTPUT ${source}
        COMMAND ${CMAKE_COMMAND} -DINPUT=${file} -DOUTPUT=${source} -DSYMBOL=${symbol}
                -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
        DEPENDS ${file} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
        VERBATIM)
    target_sources(${target} PRIVATE ${source})
endfunction()
