/* Arb's polynomials and special functions, apart from flint.h because they are slow to compile. */
#ifndef BASE_FLINT_POLY_H
#define BASE_FLINT_POLY_H

#include "base/flint.h"

#if __FLINT_VERSION >= 3
#include <flint/acb_poly.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>
#else
#include <acb_poly.h>
#include <arb_hypgeom.h>
#include <arb_poly.h>
#endif

#endif
