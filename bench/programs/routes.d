import std.container : Array, BinaryHeap;
import std.stdio;
import support.dice;

struct Road {
    int to, length;
}

struct Visit {
    int distance, town;
}

long totalDistance(const Road[][] roads, int start) {
    auto distances = new int[roads.length];
    distances[] = int.max;
    distances[start] = 0;
    auto queue = BinaryHeap!(Array!Visit, (a, b) => a.distance > b.distance)(Array!Visit());
    queue.insert(Visit(0, start));
    long total = 0;
    while (!queue.empty) {
        auto visit = queue.front;
        queue.removeFront;
        if (visit.distance > distances[visit.town]) continue;
        total += visit.distance;
        foreach (road; roads[visit.town]) {
            int distance = visit.distance + road.length;
            if (distance >= distances[road.to]) continue;
            distances[road.to] = distance;
            queue.insert(Visit(distance, road.to));
        }
    }
    return total;
}

void main() {
    enum towns = 20_000;
    auto dice = Dice(10);
    auto roads = new Road[][towns];
    foreach (_; 0 .. towns * 6) {
        int from = dice.below(towns);
        roads[from] ~= Road(dice.below(towns), 1 + dice.below(1_000));
    }
    long total = 0;
    foreach (start; 0 .. 100) total += totalDistance(roads, start);
    writeln(total);
}
