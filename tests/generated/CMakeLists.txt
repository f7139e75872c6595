# A quick slice of what scripts/agree does at length.

if(POLYC_SANITIZE)
  set(last_seed 4)
else()
  set(last_seed 20)
endif()
add_test(NAME generated COMMAND ${PROJECT_SOURCE_DIR}/scripts/agree 1 ${last_seed} ${suite_flags})
set_tests_properties(generated PROPERTIES ENVIRONMENT POLYC=$<TARGET_FILE:polyc>)

add_test(NAME generator COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check $<TARGET_FILE:polyc>)
