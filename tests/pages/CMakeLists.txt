# The teaching views, as commands and in headless Chromium.

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME pages COMMAND Python3::Interpreter -B -m unittest discover -v
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(pages PROPERTIES ENVIRONMENT POLYC=$<TARGET_FILE:polyc>)
