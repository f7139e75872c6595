# librts by itself: a program that polyc did not compile, linked with it by plain ld and lld.

foreach(backend x86 x86-64)
  foreach(program probe constructors)
    add_library(rts_${program}_${backend} OBJECT ${program}.cpp)
    target_compile_options(rts_${program}_${backend} PRIVATE
      ${POLYC_WARNINGS} -O1 -fno-pie -fno-builtin -fno-exceptions -fno-lto -fno-sanitize=all
      -fno-stack-protector "$<$<STREQUAL:${backend},x86>:-m32;-msse2;-mfpmath=sse>")
  endforeach()
  add_test(NAME librts-${backend}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${backend} $<TARGET_OBJECTS:rts_probe_${backend}>
            $<TARGET_OBJECTS:rts_constructors_${backend}> $<TARGET_FILE:rts_${backend}>
            ${PROJECT_SOURCE_DIR}/ir/routine.hpp)
endforeach()
