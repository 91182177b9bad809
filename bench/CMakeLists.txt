# GSL is under the GPL, so only this benchmark links it.
add_library(gsl_peer INTERFACE)
episeries_require(gsl_peer libgsl-dev gsl/gsl_odeiv2.h gsl gslcblas)

add_executable(sweep_against_gsl sweep_against_gsl.c)
target_link_libraries(sweep_against_gsl PRIVATE episeries gsl_peer m)
target_compile_options(sweep_against_gsl PRIVATE -O3 -march=native)
