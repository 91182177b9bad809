/* One short vector: for a single run, where more lanes would be idle. */
#include "taylor/kernel.h"

#define WIDTH 2
#define VECTORS 1
#include "taylor/lanes/drive.h"

const kernel narrow_kernel = {"narrow", LANES, integrate};
