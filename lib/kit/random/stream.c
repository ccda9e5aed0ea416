/* The generator is Blackman and Vigna's xoshiro256**, seeded through SplitMix64. Every digest of a
 * scenario with chance in it depends on the sequences here. */
#include "kit/random/stream.h"

#include "kit/random/portable_math.h"

#include <assert.h>
#include <math.h>

/* One step of SplitMix64, which maps each 64-bit value to a different, unrelated one. */
static uint64_t scramble(uint64_t value) {
    value += UINT64_C(0x9e3779b97f4a7c15);
    value = (value ^ (value >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ (value >> 27)) * UINT64_C(0x94d049bb133111eb);
    return value ^ (value >> 31);
}

static uint64_t rotate_left(uint64_t value, int bits) {
    return value << bits | value >> (64 - bits);
}

random_stream_t random_stream(uint64_t seed, const char *name, uint64_t number) {
    uint64_t key = scramble(scramble(seed) ^ number);
    for (const char *letter = name; *letter; letter++)
        key = scramble(key ^ (unsigned char)*letter);

    random_stream_t stream;
    for (int word = 0; word < 4; word++) {
        key = scramble(key);
        stream.state[word] = key;
    }
    return stream;
}

uint64_t random_bits(random_stream_t *self) {
    uint64_t a = self->state[0];
    uint64_t b = self->state[1];
    uint64_t c = self->state[2];
    uint64_t d = self->state[3];
    *self = (random_stream_t){{a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17), rotate_left(b ^ d, 45)}};
    return rotate_left(b * 5, 7) * 9;
}

uint64_t random_below(random_stream_t *self, uint64_t bound) {
    assert(bound > 0);
    /* Without the lowest 2^64 mod bound values, every remainder is equally common. */
    uint64_t excess = -bound % bound;
    uint64_t bits;
    do
        bits = random_bits(self);
    while (bits < excess);
    return bits % bound;
}

double random_real(random_stream_t *self) {
    return (double)(random_bits(self) >> 11) * 0x1p-53;
}

bool random_chance(random_stream_t *self, double probability) {
    return random_real(self) < probability;
}

double random_exponential(random_stream_t *self) {
    return -portable_log(1 - random_real(self));
}

/* Marsaglia's polar method. IEEE 754 defines sqrt exactly, so it is portable. */
double random_normal(random_stream_t *self) {
    for (;;) {
        double x = 2 * random_real(self) - 1;
        double y = 2 * random_real(self) - 1;
        double square = x * x + y * y;
        if (square > 0 && square < 1)
            return x * sqrt(-2 * portable_log(square) / square);
    }
}
