/* The steps that the derivations of several methods share. */
#include "paper/derivation.h"

void add_notation(const derivation *v, prose lead)
{
    const index_list auxiliary = auxiliary_nodes(v->symbols, v->series->names);
    index_list of_time = {0};
    for (size_t i = 0; i < auxiliary.count; i++)
        if (!v->polynomials.named[auxiliary.items[i]])
            PUSH(v->arena, of_time, auxiliary.items[i]);
    add_paragraph(v->document,
                  say(v->arena, "%pBelow, %p, and so on%s", lead, coefficient_notation(v->symbols),
                      of_time.count > 0 ? ", also for" : "."));
    add_node_meanings(v->document, v->symbols, of_time);
}
