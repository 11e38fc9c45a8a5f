#include <climits>
#include <cstdio>
#include <queue>
#include <vector>
#include "support/dice.h"

struct Road {
    int to, length;
};

struct Visit {
    int distance, town;
    bool operator<(Visit other) const { return distance > other.distance; }
};

static long totalDistance(const std::vector<std::vector<Road>>& roads, int start) {
    std::vector<int> distances(roads.size(), INT_MAX);
    distances[start] = 0;
    std::priority_queue<Visit> queue;
    queue.push({0, start});
    long total = 0;
    while (!queue.empty()) {
        Visit visit = queue.top();
        queue.pop();
        if (visit.distance > distances[visit.town]) continue;
        total += visit.distance;
        for (Road road : roads[visit.town]) {
            int distance = visit.distance + road.length;
            if (distance >= distances[road.to]) continue;
            distances[road.to] = distance;
            queue.push({distance, road.to});
        }
    }
    return total;
}

int main() {
    const int towns = 20000;
    Dice dice{10};
    std::vector<std::vector<Road>> roads(towns);
    for (int i = 0; i < towns * 6; i++) {
        int from = dice.below(towns);
        roads[from].push_back({dice.below(towns), 1 + dice.below(1000)});
    }
    long total = 0;
    for (int start = 0; start < 100; start++) total += totalDistance(roads, start);
    printf("%ld\n", total);
}
