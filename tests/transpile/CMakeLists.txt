# `polyc transpile`: its results are run, by the checking interpreter or after gcc.

if(POLYC_SANITIZE)
  set(seeds 4)
else()
  set(seeds 20)
endif()
add_test(NAME transpile COMMAND python3 -B -m unittest discover -v
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(transpile PROPERTIES
  ENVIRONMENT "POLYC=$<TARGET_FILE:polyc>;POLYC_CORPUS=${POLYC_CORPUS};POLYC_SEEDS=${seeds}")
