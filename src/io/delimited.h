/* Tables in text files, whatever separates their cells. */
#ifndef IO_DELIMITED_H
#define IO_DELIMITED_H

#include "io/grid.h"

/* Decodes `bytes`, works out the separator and fills the zeroed `g`. */
epi_status delimited_read(const reading *r, slice bytes, grid *g);

#endif
