/* Series as formulas in the parameters and initial values, and their derivations. A parameter needs
 * no value for these. */
#ifndef EPISERIES_SYMBOLIC_H
#define EPISERIES_SYMBOLIC_H

#include <episeries/write.h>

typedef struct epi_formulas epi_formulas;

/* Uses the options method (auto means hpm), order, degree, only and multiply_out. Formulas that are
 * too large to be of use are refused with EPI_BAD_INPUT. The caller frees *formulas, which is NULL
 * after a failure. */
EPI_API epi_status epi_expand_symbolic(const epi_model *model, const epi_options *options,
                                       epi_formulas **formulas, epi_error *error);
EPI_API void epi_formulas_free(epi_formulas *formulas);

/* What the user should be told, such as that a term was cut. NULL after the last. */
EPI_API const char *epi_formulas_warning(const epi_formulas *formulas, size_t index);

EPI_API epi_status epi_formulas_write(const epi_formulas *formulas, const epi_style *style,
                                      FILE *out, epi_error *error);

/* The steps of each series method, and its series in symbols and in numbers, in one of
 * EPI_DOCUMENT_FORMATS. Nothing is written unless all of it could be worked out. */
EPI_API epi_status epi_derivation_write(const epi_model *model, const epi_method *methods,
                                        size_t method_count, const epi_options *options,
                                        const epi_style *style, FILE *out, epi_error *error);

#endif
