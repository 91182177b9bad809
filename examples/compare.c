/* Sets HPM and ADM beside Runge-Kutta-Fehlberg for the model file that is named. */
#include <episeries/episeries.h>

int main(int count, char **arguments)
{
    const epi_method methods[] = {EPI_HPM, EPI_ADM};
    epi_options options = epi_default_options();
    options.method = EPI_RKF45;
    options.times = "0:0.1:1";

    epi_model *model = NULL;
    epi_comparison *comparison = NULL;
    epi_error error;
    const bool failed = epi_model_read(count > 1 ? arguments[1] : "-", &model, NULL, &error) ||
                        epi_compare(model, methods, 2, &options, &comparison, &error) ||
                        epi_comparison_write(comparison, NULL, stdout, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    epi_comparison_free(comparison);
    epi_model_free(model);
    return failed;
}
