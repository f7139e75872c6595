# The language server and the editors' files. Python and Node.js are looked for when the tests run.

function(add_python_test name)
  add_test(NAME ${name} COMMAND python3 -B -m unittest -v ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()
add_python_test(lsp test_protocol test_features)
add_python_test(lsp-typing test_properties.Typing)
add_python_test(lsp-renaming test_properties.Renaming)
add_python_test(editors test_editors)
add_test(NAME grammars COMMAND node --test ${PROJECT_SOURCE_DIR}/editors/vscode/test/grammars.test.js)
set(environment POLYC=$<TARGET_FILE:polyc> GENERATED=${PROJECT_BINARY_DIR}/editors
                PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/bench)
set_tests_properties(lsp lsp-typing lsp-renaming editors grammars
                     PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900)
