# The playground's side of the compiler. It is built natively too, where the warnings and the unit
# tests see it; scripts/playground builds it to WebAssembly, and puts that in the page.
polyc_library(playground UNINSTALLED
  USES polyc::compiler polyc::lsp polyc::transpiler polyc::views)
polyc_use_json(playground editing.cpp interpreter_engine.cpp session.cpp translation.cpp
               vm_engine.cpp)

if(EMSCRIPTEN)
  add_executable(polyc main/exports.cpp)
  set_target_properties(polyc PROPERTIES SUFFIX .mjs)
  target_link_libraries(polyc PRIVATE polyc::playground)
  target_link_options(polyc PRIVATE
    -O1 # More would run Binaryen's optimiser, which takes minutes and gains little.
    -sASSERTIONS=1 # The C library that Emscripten ships has them, and so need not be built.
    --no-entry -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=worker -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0
    -sEXPORTED_FUNCTIONS=_polyc_request,_polyc_answer -sEXPORTED_RUNTIME_METHODS=HEAPU8
    # The browser's own stack runs out long before this one, which it does not guard.
    -sSTACK_SIZE=64MB -sINITIAL_MEMORY=96MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB)
endif()
