# The language server and the editors' files. Python and Node.js are looked for when the tests run.

add_test(NAME lsp COMMAND python3 -B -m unittest discover -v
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
add_test(NAME grammars COMMAND node --test ${PROJECT_SOURCE_DIR}/editors/vscode/test/grammars.test.js)
set(environment POLYC=$<TARGET_FILE:polyc> GENERATED=${PROJECT_BINARY_DIR}/editors
                PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/bench)
set_tests_properties(lsp grammars PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900)
