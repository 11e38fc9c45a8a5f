// Work in two shares, each on a thread of its own.
#pragma once
#include <future>

template <class Work>
long bothShares(Work work) {
    auto first = std::async(std::launch::async, work, 1);
    auto second = std::async(std::launch::async, work, 2);
    return first.get() + second.get();
}
