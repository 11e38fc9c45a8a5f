/// Work in two shares, each on a thread of its own.
module support.shares;

import core.thread;

long bothShares(long delegate(int) work) {
    long first, second;
    auto threads = [new Thread({ first = work(1); }), new Thread({ second = work(2); })];
    foreach (thread; threads) thread.start;
    foreach (thread; threads) thread.join;
    return first + second;
}
