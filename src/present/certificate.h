/* Certificates as parts of a document. */
#ifndef PRESENT_CERTIFICATE_H
#define PRESENT_CERTIFICATE_H

#include "present/wording.h"
#include "result/certificate.h"

void add_certificate(document *d, const epi_certificate *c);

/* A section with the certificate over [0, until] of each series among `methods`, or a sentence on
 * why it has none. A proof gets only a moment. Adds nothing if there is no series or no span. */
epi_status add_certificates(document *d, const epi_model *model, const epi_method *methods,
                            size_t method_count, const epi_options *options, double until,
                            epi_error *error);

#endif
