# gdb on what `polyc build -g` makes.
add_test(NAME debugger COMMAND python3 -B -m unittest -v test_sessions test_optimised test_files
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(debugger PROPERTIES ENVIRONMENT POLYC=$<TARGET_FILE:polyc> TIMEOUT 900)
