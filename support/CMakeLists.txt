# An executable with the property POLYC_STATIC brings its own fmt.
polyc_library(support USES "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:POLYC_STATIC>>>:fmt::fmt>" Threads::Threads)
