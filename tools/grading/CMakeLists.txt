polyc_library(grading USES polyc::suites)
polyc_use_json(grading gradescope.cpp)
