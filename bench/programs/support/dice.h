// The random numbers that a benchmark and its twins share.
#pragma once

struct Dice {
    unsigned state;

    int below(int limit) {
        state = state * 1664525u + 1013904223u;
        return (state >> 8) % limit;
    }
};
