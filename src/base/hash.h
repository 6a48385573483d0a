/* Checksums of files and the values of random(seed) rest on this, so it can never change. */
#ifndef RAP_BASE_HASH_H
#define RAP_BASE_HASH_H

#include <stdint.h>

/* The output function of SplitMix64 (Steele, Lea and Flood 2014). */
static inline uint64_t hash(uint64_t word, uint64_t place) {
    uint64_t z = word + (place + 1) * 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

#endif
