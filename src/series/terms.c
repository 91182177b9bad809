#include "series/terms.h"

#include "series/pade.h"
#include "series/verdict.h"
#include "tape/blame.h"

static const series_method *const methods[] = {&hpm_method, &adm_method, &ladm_method, &dtm_method};

static const series_method *find_method(epi_method id)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(methods) && methods[i]->id != id)
        i++;
    return methods[i];
}

/* As far as term `order` of ADM reaches for a quadratic model, and never uselessly low. */
static size_t default_degree(size_t order)
{
    return order < 5 ? 10 : 2 * order + 1;
}

static bool needs_more_than_compartments(const tape *t)
{
    for (const linear *sum = t->outputs; sum < t->outputs + t->output_count; sum++)
        if (sum->count > 0 && (size_t)sum->terms[sum->count - 1].node >= t->state_count)
            return true;
    return false;
}

static series_terms sum_terms(arena *a, const tape *t, const series_request *request, ring scalars)
{
    const series_method *method = find_method(request->method);
    const size_t order = request->order;
    workspace *w =
        workspace_new(a, t, scalars, request->degree ? request->degree : default_degree(order),
                      request->degree > 0);
    w->start = request->start;
    w->watchdog = request->watchdog;
    const ring *polys = &w->polys->ring;
    series_terms s = {w, order, ring_array(a, polys, t->output_count * (order + 1)),
                      ring_array(a, polys, t->output_count)};

    expansion *e = method->in_p ? expansion_in_p(w, order) : expansion_in_t(w, order);
    method->expand(w, e, order);
    if (needs_more_than_compartments(t))
        (void)expansion_advance(e, order,
                                order > 0 || !method->splits_source ? PART_ALL : PART_STATE);
    else
        expansion_settle_compartments(e, order);

    for (size_t i = 0; i < t->output_count && w->fault.status == RING_OK; i++) {
        for (size_t k = 0; k <= order; k++) {
            poly *v = &s.terms[i * (order + 1) + k];
            const void *coefficient = expansion_sum(e, &t->outputs[i], k, PART_ALL);
            if (method->in_p)
                polys->set(polys, v, coefficient);
            else
                poly_set_coefficients(w->polys, v, coefficient, k, 1, false);
            polys->add(polys, &s.sums[i], &s.sums[i], v);
        }
        s.cut |= s.sums[i].cut;
    }
    if (w->polys->overflow)
        w->fault = (fault){RING_TOO_LARGE, NONE, NONE};
    return s;
}

static void round_poly(const workspace *w, poly *p, const poly *exact)
{
    arb_ptr balls = ring_array(w->arena, w->scalars, exact->count);
    for (size_t i = 0; i < exact->count; i++)
        arb_set_fmpq(balls + i, (const fmpq *)exact->coefficients + i, w->scalars->precision);
    poly_set_coefficients(w->polys, p, balls, exact->low, exact->count, false);
}

/* Balls can prove that an approximant is not degenerate, but never that it is. So where more
 * precision has not removed the doubt, fractions decide, if the model is rational. */
static void settle_doubt(arena *a, const series_request *request, const series_terms *s)
{
    const workspace *w = s->workspace;
    if (w->scalars->precision == 0 || request->start || arb_is_zero(s->doubt) ||
        mag_cmp_2exp_si(arb_radref((arb_ptr)s->doubt), ZERO_EXPONENT) > 0)
        return;
    const series_terms exact = terms_compute(a, w->tape, request, exact_ring());
    if (!exact.numerators)
        return;
    for (size_t i = 0; i < w->tape->output_count; i++) {
        round_poly(w, &s->numerators[i], &exact.numerators[i]);
        round_poly(w, &s->denominators[i], &exact.denominators[i]);
    }
    arb_zero(s->doubt);
}

series_terms terms_compute(arena *a, const tape *t, const series_request *request, ring scalars)
{
    series_terms s = sum_terms(a, t, request, scalars);
    const workspace *w = s.workspace;
    if (!request->pade.wanted || w->fault.status != RING_OK)
        return s;
    s.numerators = ring_array(a, &w->polys->ring, t->output_count);
    s.denominators = ring_array(a, &w->polys->ring, t->output_count);
    s.doubt = ring_array(a, w->scalars, 1);
    for (size_t i = 0; i < t->output_count; i++)
        pade_approximant(w->polys, &s.numerators[i], &s.denominators[i], s.doubt, &s.sums[i],
                         request->pade);
    settle_doubt(a, request, &s);
    return s;
}

const tape *compartments_only(arena *a, const tape *t)
{
    tape *view = NEW(a, tape, 1);
    *view = *t;
    view->nodes.count = t->rate_nodes;
    view->time = t->time < (int)t->rate_nodes ? t->time : NONE;
    view->output_count = t->state_count;
    view->outputs = NEW(a, linear, t->state_count);
    term *terms = NEW(a, term, t->state_count);
    for (size_t i = 0; i < t->state_count; i++) {
        terms[i] = (term){(int)i, CONSTANT_ONE};
        view->outputs[i] = (linear){CONSTANT_ZERO, 1, &terms[i]};
    }
    return view;
}

static const char *describe_constant(arena *a, const constant_pool *pool, int index)
{
    const constant *c = constant_at(pool, index);
    if (c->kind == CONSTANT_PI)
        return "pi";
    if (c->kind == CONSTANT_CALL)
        return format(a, "a value of %s", functions[c->b].name);
    return c->kind == CONSTANT_POWER ? "a power" : "a very long number";
}

epi_status terms_explain(arena *a, const series_terms *s, epi_error *error)
{
    const tape *t = s->workspace->tape;
    const fault f = s->workspace->fault;
    static const char way_out[] = "which is not a fraction; ask for --digits N instead of --exact";
    if (f.status == RING_OK)
        return EPI_OK;
    if (f.status == RING_CANCELLED)
        return FAIL(error, EPI_CANCELLED, "cancelled");
    if (f.constant != NONE && f.status == RING_INEXACT)
        return FAIL(error, EPI_BAD_INPUT, "the model holds %s, %s",
                    describe_constant(a, &t->constants, f.constant), way_out);
    if (f.constant != NONE)
        return FAIL(
            error, EPI_FAILED,
            "a constant of the model is not defined: a divisor or an argument in it is zero");
    if (f.node == NONE)
        return FAIL(error, EPI_FAILED, "a term has a degree above %d; cut it with --degree",
                    HIGHEST_DEGREE);
    const node *n = &t->nodes.items[f.node];
    if (f.status == RING_INEXACT)
        return FAIL(error, EPI_BAD_INPUT, "%s, the series needs %s at t = 0, %s",
                    tape_place(a, t->model, n->owner, n->origin), excerpt(a, n->origin->source),
                    way_out);
    return blame_node(a, t, f.node, (f.status == RING_TOO_LARGE) - (f.status == RING_NEGATIVE), 0,
                      error);
}
