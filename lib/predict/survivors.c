#include "predict/survivors.h"

#include "num/logspace.h"
#include "plan/plan.h"
#include "sample/rank_history.h"

static void gather(struct rows rows, struct survivors *survivors, struct arena *arena)
{
    survivors->age = arena_doubles(arena, rows.count);
    survivors->count = arena_zeroed(arena, rows.count, sizeof(double));
    survivors->stop = -INFINITY;
    for (size_t i = 0; i < rows.count; i++) {
        const struct row *row = &rows.row[i];
        survivors->stop = larger(survivors->stop, row->status == STATUS_INTERVAL ? row->upper : row->time);
        if (row->status != STATUS_RIGHT) {
            survivors->failures += row->count;
        } else if (row->count > 0) {
            if (survivors->ages == 0 || survivors->age[survivors->ages - 1] != row->time)
                survivors->age[survivors->ages++] = row->time;
            survivors->count[survivors->ages - 1] += row->count;
            survivors->total += row->count;
        }
    }
}

struct survivors *survivors_of_sample(const struct sample *sample, size_t *count, struct arena *arena)
{
    const struct frame *frame = &sample->frame;
    const bool withdraws =
        frame->plan && plan_is(frame->plan, PLAN_WITHDRAWS) && !plan_is(frame->plan, PLAN_NO_END);
    const struct rows *rows = sample_split(sample, frame->systems ? BY_SYSTEM : BY_GROUP, arena);
    *count = frame->systems ? frame->systems : frame->groups;
    struct survivors *all = arena_zeroed(arena, *count, sizeof *all);
    double joint_stop = -INFINITY;
    for (size_t i = 0; i < *count; i++) {
        const struct system *system = frame->systems ? &frame->system[i] : NULL;
        all[i] = (struct survivors){system ? system->group : i, system, .load = system ? system->load : NULL};
        gather(rows[i], &all[i], arena);
        joint_stop = larger(joint_stop, all[i].stop);
    }
    for (struct survivors *own = all; own < all + *count; own++) {
        own->stop = withdraws && !own->system ? joint_stop : own->stop;
        own->is_ragged = own->ages > 1 && !withdraws;
        own->on_test = own->ages > 0 && own->age[own->ages - 1] == own->stop ? own->count[own->ages - 1] : 0;
    }
    return all;
}

double survivors_rate(const struct survivors *survivors, double more)
{
    return (survivors->on_test - more) * load_after(survivors->load, survivors->failures + more);
}
