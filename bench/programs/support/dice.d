/// The random numbers that a benchmark and its twins share.
module support.dice;

struct Dice {
    uint state;

    int below(int limit) {
        state = state * 1_664_525 + 1_013_904_223;
        return (state >> 8) % limit;
    }
}
