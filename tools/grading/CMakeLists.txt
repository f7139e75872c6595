polyc_library(grading USES polyc::suites)
# Not polyc_use_json, which turns the optimiser off: a class's results are many.
target_link_libraries(polyc_grading PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
