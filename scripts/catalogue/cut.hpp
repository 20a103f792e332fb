// A choice of points, and the number of blocks that have at least `weight` of them.
#pragma once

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

    // Swaps points by tabu search, and ends at the best cut of this size that it met.
    void improve(int moves, Random& random) {
        std::vector<int> barred_until(kept.size());
        int wanted = size, most = whole;
        std::string best = kept;
        for (int move = 0; move < 2 * moves; move++) {
            int point = flip_best(size < wanted ? '0' : '1', barred_until, move, random);
            if (point >= 0) barred_until[point] = move + 4 + random.below(14);
            if (size == wanted && whole > most) most = whole, best = kept;
        }
        become(best);
    }
};

// The input has the number of blocks and the number of points in each, and then the blocks.
inline std::vector<Block> read_blocks(int& points) {
    int count, length;
    std::cin >> count >> length;
    std::vector<Block> blocks(count, Block(length));
    for (auto& block : blocks)
        for (int& point : block) std::cin >> point, points = std::max(points, point + 1);
    return blocks;
}

inline void print_cut(int blocks, const std::string& kept) {
    printf("{\"blocks\":%d,\"kept\":\"%s\"}\n", blocks, std::string(kept.rbegin(), kept.rend()).c_str());
}
