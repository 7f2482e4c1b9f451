#include "server/session/cache.h"

#include <search.h>
#include <string.h>

_Static_assert(offsetof(ss_resident, session.id) == 0, "a resident must begin with its id");

static int compare_ids(const void *first, const void *second) {
    return strcmp(first, second);
}

void ss_resident_destroy(ss_resident *resident) {
    if (resident != NULL) {
        ss_session_free(&resident->session);
        free(resident);
    }
}

static void detach(ss_cache *cache, ss_resident *resident) {
    (void)tdelete(resident, &cache->tree, compare_ids);
    *(resident == cache->oldest ? &cache->oldest : &resident->older->newer) = resident->newer;
    *(resident == cache->newest ? &cache->newest : &resident->newer->older) = resident->older;
    cache->count--;
}

ss_resident *ss_cache_take(ss_cache *cache, const char *id) {
    pthread_mutex_lock(&cache->lock);
    ss_resident **node = tfind(id, &cache->tree, compare_ids);
    ss_resident *resident = node != NULL ? *node : NULL;
    if (resident != NULL) {
        detach(cache, resident);
    }
    pthread_mutex_unlock(&cache->lock);
    return resident;
}

void ss_cache_put(ss_cache *cache, ss_resident *resident, double now) {
    pthread_mutex_lock(&cache->lock);
    ss_resident **node = tsearch(resident, &cache->tree, compare_ids);
    bool kept = node != NULL && *node == resident;
    if (kept) {
        resident->last_used = now;
        resident->older = cache->newest;
        resident->newer = NULL;
        *(cache->newest != NULL ? &cache->newest->newer : &cache->oldest) = resident;
        cache->newest = resident;
        cache->count++;
    }
    pthread_mutex_unlock(&cache->lock);
    if (!kept) {
        ss_resident_destroy(resident);
    }
}

void ss_cache_trim(ss_cache *cache, size_t capacity, double time) {
    for (bool due = true; due;) {
        pthread_mutex_lock(&cache->lock);
        ss_resident *oldest = cache->oldest;
        due = oldest != NULL && (cache->count > capacity || oldest->last_used < time);
        if (due) {
            detach(cache, oldest);
        }
        pthread_mutex_unlock(&cache->lock);
        ss_resident_destroy(due ? oldest : NULL);
    }
}

size_t ss_cache_count(ss_cache *cache) {
    pthread_mutex_lock(&cache->lock);
    size_t count = cache->count;
    pthread_mutex_unlock(&cache->lock);
    return count;
}
