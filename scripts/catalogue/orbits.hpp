// Orbits of blocks in which no two blocks share more than a given number of points (Kramer and Mesner).
//
// A cell is a set of overlap + 1 points. Such an orbit covers some orbits of cells, each cell once.
#pragma once

#include "groups.hpp"

struct Orbit {
    Block starter;
    int blocks;
    std::vector<int> cells;  // the orbits of cells that it covers
};

class OrbitFinder {
  public:
    OrbitFinder(const Group& group, int weight, int overlap) : group(group), weight(weight), cell(overlap + 1) {
        for (int n = 0; n <= group.degree(); n++) {
            binomial[n][0] = 1;
            for (int k = 1; k <= cell; k++) binomial[n][k] = n ? binomial[n - 1][k - 1] + binomial[n - 1][k] : 0;
        }
        orbit_of.assign(binomial[group.degree()][cell], -1);
        Block points;
        label_cells(points, 0);
        uses.resize(sizes.size());
    }

    size_t cell_orbits() const { return sizes.size(); }

    // Spends about `effort` steps on blocks that random subgroups fix.
    std::vector<Orbit> find(long effort, size_t most, Random& random) {
        std::vector<Permutations> stabilizers{{group.elements[0]}};
        for (int tries = 0; tries < 30; tries++) {
            auto subgroup = group.random_subgroup(200, random);
            if (subgroup.size() > 1) stabilizers.push_back(subgroup);
        }
        for (const auto& stabilizer : stabilizers) {
            long share = stabilizer.size() == 1 ? 2 : 2 * stabilizers.size(), end = steps + effort / share;
            size_t enough = found.size() + most / share + 1;
            length = group.elements.size() / stabilizer.size();
            auto parts = point_orbits(stabilizer);
            std::erase_if(parts, [&](const Block& part) { return int(part.size()) > weight; });
            // Many short searches spread over the blocks better than one long one.
            for (bool finished = false; !finished && steps < end && found.size() < enough;) {
                random.shuffle(parts);
                deadline = steps + 40000, quota = found.size() + 3, steps += 200 + 10 * parts.size();
                finished = extend(parts);
            }
        }
        return found;
    }

  private:
    const Group& group;
    int weight, cell, length = 0, binomial[257][8] = {};
    long steps = 0, deadline = 0;
    size_t quota = 0;
    std::vector<int> orbit_of, sizes, uses, covered;
    Block block;
    std::vector<Orbit> found;
    std::unordered_set<uint64_t> seen;

    int rank(const Block& sorted) const {
        int total = 0;
        for (int i = 0; i < cell; i++) total += binomial[sorted[i]][i + 1];
        return total;
    }

    void label_cells(Block& points, int from) {
        if (int(points.size()) < cell) {
            for (int point = from; point < group.degree(); point++)
                points.push_back(point), label_cells(points, point + 1), points.pop_back();
        } else if (orbit_of[rank(points)] < 0) {
            sizes.push_back(0);
            Block image(cell);
            for (const auto& element : group.elements) {
                for (int i = 0; i < cell; i++) image[i] = element[points[i]];
                std::sort(image.begin(), image.end());
                int& label = orbit_of[rank(image)];
                if (label < 0) label = sizes.size() - 1, sizes.back()++;
            }
        }
    }

    // Counts the cells of the sorted block that hold its point number `fresh`. False if one is overused.
    bool cover(int fresh, int from, int taken, int partial) {
        if (taken == cell) {
            int orbit = orbit_of[partial];
            steps++, covered.push_back(orbit);
            return (uses[orbit] += length) <= sizes[orbit];
        }
        bool pending = from <= fresh;
        int last = pending ? fresh : int(block.size()) - 1;
        for (int i = pending && taken == cell - 1 ? fresh : from; i <= last; i++)
            if (!cover(fresh, i + 1, taken + 1, partial + binomial[block[i]][taken + 1])) return false;
        return true;
    }

    bool add(const Block& part) {
        if (int(block.size() + part.size()) > weight) return false;
        for (int point : part) {
            auto place = block.insert(std::lower_bound(block.begin(), block.end(), point), point);
            steps += 4;
            if (!cover(place - block.begin(), 0, 0, 0)) return false;
        }
        return true;
    }

    void take_back(const Block& before, size_t cells) {
        for (block = before; covered.size() > cells; covered.pop_back()) uses[covered.back()] -= length;
    }

    // True if every way to complete the block from `parts` was tried.
    bool extend(const std::vector<Block>& parts) {
        std::vector<const Block*> all;
        for (const auto& part : parts) all.push_back(&part);
        return extend(all, 0);
    }

    bool extend(const std::vector<const Block*>& parts, size_t from) {
        if (int(block.size()) == weight) return record(), true;
        Block before = block;
        size_t cells = covered.size(), room = 0;
        std::vector<const Block*> fitting;
        for (size_t i = from; i < parts.size(); i++) {
            if (add(*parts[i])) fitting.push_back(parts[i]), room += parts[i]->size();
            take_back(before, cells);
        }
        for (size_t i = 0; i < fitting.size() && int(before.size() + room) >= weight; i++) {
            if (steps > deadline || found.size() >= quota) return false;
            add(*fitting[i]);
            bool finished = extend(fitting, i + 1);
            take_back(before, cells);
            if (!finished) return false;
            room -= fitting[i]->size();
        }
        return true;
    }

    void record() {
        auto cells = covered;
        std::sort(cells.begin(), cells.end());
        cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
        uint64_t key = 0;
        for (int orbit : cells) key = (key ^ key >> 29 ^ (orbit + 1)) * 0x9E3779B97F4A7C15;
        steps += 200;
        if (seen.insert(key).second) found.push_back({block, length, cells});
    }
};
