#include <cstdio>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include <absl/container/flat_hash_map.h>
#include "support/dice.h"

int main() {
    const std::string folders[] = {"news", "shop/items", "users/profiles/public", "a"};
    Dice dice{16};
    std::vector<std::string> paths;
    for (int id = 0; id < 30000; id++) {
        paths.push_back("/" + folders[dice.below(4)] + "/" + std::to_string(id) + ".html");
    }
    absl::flat_hash_map<std::string_view, int> cache;
    absl::flat_hash_map<std::pair<std::string_view, int>, long> traffic;
    long hits = 0;
    for (int time = 0; time < 3000000; time++) {
        std::string_view path = paths[dice.below(1 + dice.below(30000))];
        if (!cache.try_emplace(path, time).second) hits++;
        if (time % 4 == 0) cache.erase(paths[dice.below(30000)]);
        traffic[{path, dice.below(3)}] += path.size();
    }
    long failed = 0;
    for (const auto& [request, bytes] : traffic) if (request.second == 2) failed += bytes;
    printf("%ld hits, %zu cached, %zu kinds, %ld bytes failed\n",
        hits, cache.size(), traffic.size(), failed);
}
