/* One vector of two lanes. */
#include "taylor/kernel.h"

#define WIDTH 2
#define VECTORS 1
#include "taylor/lanes/drive.h"

const kernel portable_one = {WIDTH, VECTORS, integrate};
