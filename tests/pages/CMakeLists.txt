# The teaching views, as commands and in headless Chromium.

# Python is looked for when the test runs, since building polyc does not install it.
add_test(NAME pages COMMAND python3 -B -m unittest discover -v
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(pages PROPERTIES
  ENVIRONMENT "POLYC=$<TARGET_FILE:polyc>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/bench")
