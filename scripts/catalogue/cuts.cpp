// cuts WEIGHT FEWEST_BLOCKS MOST_BLOCKS MOVES START < blocks
//
// For each number of points, looks by tabu search for the points in which the most blocks keep WEIGHT of theirs.
// It starts from the first START points. The input has the numbers of blocks and of points in one, then the blocks.
#include <iostream>

#include "groups.hpp"

struct Cut {
    const std::vector<Block>& blocks;
    int weight, whole = 0, size = 0;
    std::vector<Block> through;
    std::string kept;
    // How many blocks through each point have exactly `weight` kept points, and how many one fewer.
    std::vector<int> counts, exact, short_by_one;

    Cut(const std::vector<Block>& blocks, int points, int weight)
        : blocks(blocks), weight(weight), through(points), kept(points, '0'), counts(blocks.size()), exact(points),
          short_by_one(points) {
        for (size_t i = 0; i < blocks.size(); i++)
            for (int point : blocks[i]) through[point].push_back(i);
    }

    void flip(int point) {
        int step = kept[point] == '1' ? -1 : 1;
        kept[point] += step, size += step;
        for (int i : through[point]) {
            int before = counts[i], now = counts[i] += step;
            int more_exact = (now == weight) - (before == weight);
            int more_short = (now == weight - 1) - (before == weight - 1);
            whole += (now >= weight) - (before >= weight);
            if (more_exact || more_short)
                for (int other : blocks[i]) exact[other] += more_exact, short_by_one[other] += more_short;
        }
    }

    // Flips the best point of the given state that is not barred, and returns it; −1 if there is none.
    int flip_best(char state, const std::vector<int>& barred_until, int move, Random& random) {
        int best = -1, best_gain = 0, points = kept.size(), start = random.below(points);
        for (int offset = 0; offset < points; offset++) {
            int point = (start + offset) % points, gain = state == '1' ? -exact[point] : short_by_one[point];
            if (kept[point] == state && barred_until[point] <= move && (best < 0 || gain > best_gain))
                best = point, best_gain = gain;
        }
        if (best >= 0) flip(best);
        return best;
    }

    void become(const std::string& wanted) {
        for (size_t point = 0; point < kept.size(); point++)
            if (kept[point] != wanted[point]) flip(point);
    }
};

int main(int, char** words) {
    int weight = atoi(words[1]), moves = atoi(words[4]), count, length, points = 0;
    Range wanted{atoi(words[2]), atoi(words[3])};
    std::cin >> count >> length;
    std::vector<Block> blocks(count, Block(length));
    for (auto& block : blocks)
        for (int& point : block) std::cin >> point, points = std::max(points, point + 1);

    Random random(0);
    Cut cut(blocks, points, weight);
    std::vector<std::pair<int, std::string>> best(points + 1, {-1, ""});
    auto improve = [&] {
        std::vector<int> barred_until(points);
        int size = cut.size;
        for (int move = 0;; move++) {
            if (cut.size == size && cut.whole > best[size].first) best[size] = {cut.whole, cut.kept};
            if (move >= 2 * moves || !wanted.holds(best[size].first)) break;
            int point = cut.flip_best(cut.size < size ? '0' : '1', barred_until, move, random);
            if (point >= 0) barred_until[point] = move + 4 + random.below(14);
        }
        cut.become(best[size].second);
    };
    const std::vector<int> unbarred(points);
    for (int point = 0; point < atoi(words[5]); point++) cut.flip(point);
    // Down, up and down again, so that a good cut helps its neighbours on both sides.
    for (char state : {'1', '0', '1'})
        do improve();
        while ((state == '1' ? cut.whole >= wanted.least : cut.whole <= wanted.most && cut.whole < count) &&
               cut.flip_best(state, unbarred, 0, random) >= 0);
    for (auto& [whole, kept] : best)
        if (wanted.holds(whole))
            printf("{\"blocks\":%d,\"kept\":\"%s\"}\n", whole, std::string(kept.rbegin(), kept.rend()).c_str());
}
