/* Takes the smallest regions first, then trades one for two wherever it can. */
#include "server/tour/bound/packing.h"

#include "proto/geometry/ring.h"

enum {
    FREE = -1,
    CONTESTED = -2,
    TRADING_ROUNDS = 2,
    MAX_RIVALS = 12,
    USUAL_PIECES = 12, /* of a region */
    /* Past these the choice stands as it is, which is still a bound. */
    MAX_PIECES = 200000,
    MAX_WORK = 100000000,
};

ss_code ss_packing_reserve(ss_packing *packing, size_t regions) {
    size_t pieces = regions * USUAL_PIECES < MAX_PIECES ? regions * USUAL_PIECES : MAX_PIECES;
    SS_TRY(SS_RESERVE(&packing->regions, regions));
    SS_TRY(SS_RESERVE(&packing->pieces, pieces));
    return SS_RESERVE(&packing->corners, 5 * pieces);
}

ss_code ss_packing_add(ss_packing *packing, const ss_region *region, ss_point axis) {
    if (packing->pieces.count > MAX_PIECES) {
        return SS_OK;
    }
    ss_packed_region added = {{ss_box_empty(), packing->pieces.count, region->piece_count}, 0};
    for (size_t i = 0; i < region->piece_count; i++) {
        const ss_piece *piece = &region->pieces[i];
        ss_packed_part part = {ss_box_empty(), packing->corners.count, (size_t)piece->corner_count};
        for (size_t c = 0; c < part.count; c++) {
            ss_point corner = ss_out_of_frame((ss_frame){.axis = axis}, piece->corners[c]);
            part.box = ss_box_with(part.box, corner);
            SS_TRY(SS_PUSH(&packing->corners, corner));
        }
        added.part.box = ss_box_with(ss_box_with(added.part.box, part.box.low), part.box.high);
        added.area +=
            ss_ring_area(&(ss_points){packing->corners.items + part.first, part.count, 0});
        SS_TRY(SS_PUSH(&packing->pieces, part));
    }
    return SS_PUSH(&packing->regions, added);
}

/* Whether the normal of one of `own`'s edges is an axis that separates the pieces. */
static bool separates(const ss_point *corners, const ss_packed_part *own,
                      const ss_packed_part *other, double margin) {
    const ss_point *mine = corners + own->first, *theirs = corners + other->first;
    for (size_t i = 0, last = own->count - 1; i < own->count; last = i++) {
        ss_point edge = ss_sub(mine[i], mine[last]);
        double their_highest = -INFINITY, my_lowest = INFINITY;
        for (size_t c = 0; c < other->count; c++) {
            their_highest = ss_max(their_highest, ss_cross(edge, theirs[c]));
        }
        if (their_highest >= ss_cross(edge, mine[i])) {
            continue;
        }
        for (size_t c = 0; c < own->count; c++) {
            my_lowest = ss_min(my_lowest, ss_cross(edge, mine[c]));
        }
        if (my_lowest - their_highest > margin * (fabs(edge.x) + fabs(edge.y))) {
            return true;
        }
    }
    return false;
}

typedef struct {
    const ss_packing *packing;
    double margin;
    ss_ints chosen;
    ss_ints holder; /* by region: the one slot of `chosen` that it meets, FREE or CONTESTED */
    size_t work;
} selection;

static bool regions_meet(selection *choice, int first, int second) {
    const ss_packing *packing = choice->packing;
    const ss_packed_part *a = &packing->regions.items[first].part;
    const ss_packed_part *b = &packing->regions.items[second].part;
    choice->work++;
    if (!ss_box_meets(ss_box_grown(a->box, choice->margin), b->box)) {
        return false;
    }
    for (size_t i = 0; i < a->count; i++) {
        const ss_packed_part *own = &packing->pieces.items[a->first + i];
        ss_box reach = ss_box_grown(own->box, choice->margin);
        size_t count = ss_box_meets(reach, b->box) ? b->count : 0;
        choice->work += 1 + count;
        for (size_t j = 0; j < count; j++) {
            const ss_packed_part *other = &packing->pieces.items[b->first + j];
            if (ss_box_meets(reach, other->box) &&
                !separates(packing->corners.items, own, other, choice->margin) &&
                !separates(packing->corners.items, other, own, choice->margin)) {
                return true;
            }
        }
    }
    return false;
}

static int find_holder(selection *choice, int region) {
    int holder = choice->work < MAX_WORK ? FREE : CONTESTED;
    for (size_t slot = 0; slot < choice->chosen.count && holder != CONTESTED; slot++) {
        if (regions_meet(choice, region, choice->chosen.items[slot])) {
            holder = holder == FREE ? (int)slot : CONTESTED;
        }
    }
    return holder;
}

static ss_code fill_up(selection *choice) {
    for (size_t i = 0; i < choice->holder.count; i++) {
        choice->holder.items[i] = find_holder(choice, (int)i);
        if (choice->holder.items[i] == FREE) {
            SS_TRY(SS_PUSH(&choice->chosen, (int)i));
        }
    }
    return SS_OK;
}

/* Replaces the slot's region by two that only it kept out, or else by one, for a change. */
static ss_code trade(selection *choice, int slot) {
    int rivals[MAX_RIVALS];
    size_t count = 0;
    for (int i = 0; (size_t)i < choice->holder.count && count < MAX_RIVALS; i++) {
        /* `holder` may be out of date. */
        if (choice->holder.items[i] != slot || i == choice->chosen.items[slot] ||
            find_holder(choice, i) != slot) {
            continue;
        }
        for (size_t r = 0; r < count; r++) {
            if (!regions_meet(choice, i, rivals[r])) {
                choice->chosen.items[slot] = rivals[r];
                return SS_PUSH(&choice->chosen, i);
            }
        }
        rivals[count++] = i;
    }
    if (count > 0) {
        choice->chosen.items[slot] = rivals[0];
    }
    return SS_OK;
}

static ss_code choose(selection *choice) {
    SS_TRY(SS_ASSIGN(&choice->holder, NULL, choice->packing->regions.count));
    for (int round = 0; round < TRADING_ROUNDS; round++) {
        SS_TRY(fill_up(choice));
        for (size_t slot = 0, count = choice->chosen.count; slot < count; slot++) {
            SS_TRY(trade(choice, (int)slot));
        }
    }
    return SS_OK;
}

static int compare_areas(const void *first, const void *second) {
    const ss_packed_region *a = first, *b = second;
    if (a->area != b->area) {
        return a->area < b->area ? -1 : 1;
    }
    return (a->part.first > b->part.first) - (a->part.first < b->part.first);
}

ss_code ss_packing_count(ss_packing *packing, double margin, size_t *count) {
    SS_SORT(&packing->regions, compare_areas);
    selection choice = {.packing = packing, .margin = margin};
    ss_code code = choose(&choice);
    *count = choice.chosen.count;
    SS_FREE(&choice.chosen);
    SS_FREE(&choice.holder);
    return code;
}

void ss_packing_free(ss_packing *packing) {
    SS_FREE(&packing->regions);
    SS_FREE(&packing->pieces);
    SS_FREE(&packing->corners);
}
