/* Four vectors of four lanes. */
#include "taylor/kernel.h"

#ifdef __AVX2__
#define WIDTH 4
#define VECTORS 4
#include "taylor/lanes/drive.h"

const kernel avx2_kernel = {"avx2", LANES, integrate};
#else
const kernel avx2_kernel = {"avx2", 0, NULL};
#endif
