# embed_file(TARGET NAME FILE) compiles a file's bytes into a target, so that programs need not find it at run time.
# To use them, declare `std::span<const unsigned char> NAME();` in the namespace depthlens::embedded.
if(CMAKE_SCRIPT_MODE_FILE)
    file(READ "${input}" digits HEX)
    string(REGEX REPLACE "(................................................)" "\\1\n" digits "${digits}")
    string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${digits}")
    file(WRITE "${output}" "#include <span>
namespace depthlens::embedded {
std::span<const unsigned char> ${name}() {
    // The last byte is not the file's: an array cannot be empty.
    static const unsigned char bytes[] = {
${bytes}0};
    return {bytes, sizeof bytes - 1};
}
}
")
    return()
endif()

function(embed_file target name file)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.cpp)
    add_custom_command(OUTPUT ${output}
        COMMAND ${CMAKE_COMMAND} -Dinput=${file} -Doutput=${output} -Dname=${name} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
        DEPENDS ${file} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
        COMMENT "Embedding ${file}" VERBATIM)
    target_sources(${target} PRIVATE ${output})
endfunction()
