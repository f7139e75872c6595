# librts.a, once for each x86 back end. It is linked into compiled programs, not into polyc.

file(GLOB native_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB text_sources CONFIGURE_DEPENDS ../text/*.cpp)
list(FILTER text_sources EXCLUDE REGEX "/hosted\\.cpp$")

# Whatever polyc itself is built with, nothing here may call a library or a sanitizer.
set(freestanding
    -O2 -fno-exceptions -fno-rtti -fno-pie -fno-lto -fno-sanitize=all -fno-stack-protector
    -fcf-protection=none -ffp-contract=off
    -U_FORTIFY_SOURCE -U_GLIBCXX_ASSERTIONS
    -include ${CMAKE_CURRENT_SOURCE_DIR}/symbols.hpp)
# A run-time error follows the frame pointers out of the library. With pushed arguments, gcc would
# realign the stack before it saves the pointer, and so hide where the caller's frame starts.
list(APPEND freestanding -fno-omit-frame-pointer
     $<$<CXX_COMPILER_ID:GNU>:-maccumulate-outgoing-args>)
# A debugger needs these tables to restore the program's registers when it stops in the library.
list(APPEND freestanding -fasynchronous-unwind-tables)
# Or the compiler would turn the loop in memcpy into a call of memcpy.
set_source_files_properties(bytes.cpp PROPERTIES COMPILE_OPTIONS -fno-builtin)

# Linkers know crtbegin.o and crtend.o by name, so the objects must not be called NAME.cpp.o.
set(CMAKE_CXX_OUTPUT_EXTENSION_REPLACE ON)

find_program(LD ld REQUIRED)
add_custom_target(rts ALL)

function(polyc_runtime backend emulation)
  add_library(rts_text_${backend} OBJECT ${text_sources})
  add_library(rts_${backend} STATIC ${native_sources} $<TARGET_OBJECTS:rts_text_${backend}>)
  foreach(target rts_text_${backend} rts_${backend})
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_options(${target} PRIVATE ${POLYC_WARNINGS} ${freestanding} ${ARGN})
  endforeach()
  # clang-tidy already sees these files in polyc_text.
  set_target_properties(rts_text_${backend} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  set_target_properties(rts_${backend} PROPERTIES
    OUTPUT_NAME rts
    ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/polyc/${backend})

  # polyc lays a whole program beside this executable, which is all of librts without a `_main`.
  set(linked ${PROJECT_BINARY_DIR}/lib/polyc/${backend}/runtime)
  add_custom_command(
    OUTPUT ${linked}
    COMMAND ${LD} -m ${emulation} -z noexecstack -z norelro --defsym _main=0 -o ${linked}
            --whole-archive $<TARGET_FILE:rts_${backend}>
    COMMAND chmod a-x ${linked}
    DEPENDS rts_${backend}
    VERBATIM)
  add_custom_target(rts_linked_${backend} DEPENDS ${linked})
  add_dependencies(rts rts_linked_${backend})
  install(FILES ${linked} DESTINATION lib/polyc/${backend})
  install(TARGETS rts_${backend} ARCHIVE DESTINATION lib/polyc/${backend})
endfunction()

# Students' compilers keep the stack aligned to 4 bytes only.
polyc_runtime(x86 elf_i386 -m32 -msse2 -mfpmath=sse -mstackrealign)
polyc_runtime(x86-64 elf_x86_64 -m64)
