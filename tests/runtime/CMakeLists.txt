# librts by itself: a program that polyc did not compile, linked with it by plain ld.

foreach(backend x86 x86-64)
  add_library(rts_probe_${backend} OBJECT probe.cpp)
  target_compile_options(rts_probe_${backend} PRIVATE
    ${POLYC_WARNINGS} -O1 -fno-pie -fno-builtin -fno-exceptions -fno-lto -fno-sanitize=all
    -fno-stack-protector "$<$<STREQUAL:${backend},x86>:-m32;-msse2;-mfpmath=sse>")
  add_test(NAME librts-${backend}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${backend} $<TARGET_OBJECTS:rts_probe_${backend}>
            $<TARGET_FILE:rts_${backend}> ${PROJECT_SOURCE_DIR}/ir/routine.hpp)
endforeach()
