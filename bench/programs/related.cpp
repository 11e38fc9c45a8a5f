#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <vector>
#include "support/dice.h"

constexpr int best = 5;

struct Post {
    std::vector<int> tags;
    std::array<int, best> related;
};

static void relate(std::vector<Post>& posts, const std::vector<std::vector<int>>& tagged) {
    std::vector<uint8_t> shared(posts.size());
    for (size_t i = 0; i < posts.size(); i++) {
        std::fill(shared.begin(), shared.end(), 0);
        for (int tag : posts[i].tags) {
            for (int other : tagged[tag]) shared[other]++;
        }
        shared[i] = 0;
        std::array<uint8_t, best> counts{};
        std::array<int, best> chosen{};
        uint8_t least = 0;
        for (size_t j = 0; j < shared.size(); j++) {
            uint8_t count = shared[j];
            if (count <= least) continue;
            int place = best - 1;
            for (; place > 0 && counts[place - 1] < count; place--) {
                counts[place] = counts[place - 1];
                chosen[place] = chosen[place - 1];
            }
            counts[place] = count;
            chosen[place] = j;
            least = counts[best - 1];
        }
        posts[i].related = chosen;
    }
}

int main() {
    Dice dice{18};
    std::vector<Post> posts(20000);
    std::vector<std::vector<int>> tagged(100);
    for (size_t i = 0; i < posts.size(); i++) {
        for (int left = 1 + dice.below(8); left > 0; left--) {
            int tag = dice.below(100);
            posts[i].tags.push_back(tag);
            tagged[tag].push_back(i);
        }
    }
    relate(posts, tagged);
    long checksum = 0;
    for (const Post& post : posts) {
        for (int place = 0; place < best; place++) checksum += (place + 1) * post.related[place];
    }
    printf("%ld\n", checksum);
}
