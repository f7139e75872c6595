# Each part of the script is a test of its own, so that they can run side by side.
foreach(part planted clean large keeps command_line)
  add_test(NAME reducer_${part} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check $<TARGET_FILE:polyc> ${part})
endforeach()
