// separable POSITIVES INHIBITORS ERRORS WEIGHT OVERLAP POINTS_FROM POINTS_TO ORDER_FROM ORDER_TO EFFORT GROUPS SEED
//
// For each of many random groups, joins orbits of blocks for as long as no two sets of positives can give
// plates within 2e wells of each other. Takes up to 64 points, and one inhibitor with up to two positives.
// An overlap of 0 leaves the overlaps free, and needs no inhibitors.
#include <bit>

#include "orbits.hpp"

using Mask = uint64_t;
using Masks = std::vector<Mask>;
using std::popcount;

int positives, inhibitors, slack, weight, overlap;
long steps;

bool some_union_is_near(Mask plate, Mask so_far, const Masks& blocks, size_t from, int left) {
    if (popcount(plate ^ so_far) <= slack) return true;
    for (size_t i = from; left && i < blocks.size(); i++)
        if (steps++, some_union_is_near(plate, so_far | blocks[i], blocks, i + 1, left - 1)) return true;
    return false;
}

// Whether `x`, with up to `left` further positives, gives a plate that others can give without it.
bool is_mimicked(Mask x, Mask plate, const Masks& blocks, size_t end, int left) {
    int count = 0;
    for (Mask block : blocks) count += popcount(block & ~plate) <= slack;
    steps += 4 + blocks.size() / 16;
    if (count > 1 + positives - left) {  // more than nobody and the positives themselves
        static Masks inside;
        inside.clear(), steps += blocks.size() / 2;
        for (Mask block : blocks)
            if (popcount(block & ~plate) <= slack && block && block != x) inside.push_back(block);
        if (some_union_is_near(plate, 0, inside, 0, positives)) return true;
    }
    for (size_t i = end; left && i-- > 1;)
        if (blocks[i] != x && is_mimicked(x, plate | blocks[i], blocks, i, left - 1)) return true;
    return false;
}

// Whether positives x and a with inhibitor i can pass for positives b and c with inhibitor j.
bool is_hidden(Mask x, Mask b, Mask c, const Masks& blocks, bool any_partner) {
    Masks partners{0, b, c};
    if (positives == 1) partners = {0};
    steps += blocks.size();
    for (Mask i : blocks) {
        if (i == x || popcount(x & ~(b | c | i)) > slack) continue;
        for (Mask a : any_partner ? blocks : partners) {
            Mask plate = (x | a) & ~i;
            if ((a && a == i) || popcount(plate & ~(b | c)) > slack) continue;
            if (popcount((b | c) & ~plate) > slack + 2 * overlap) continue;
            for (Mask j : blocks)
                if (popcount(plate ^ ((b | c) & ~j)) <= slack && (!j || (j != b && j != c))) return true;
            steps += blocks.size();
        }
        steps += any_partner ? blocks.size() : 3;
    }
    return false;
}

bool is_hidden(Mask x, const Masks& blocks) {
    Masks near;
    for (Mask block : blocks) {
        if (block != x && popcount(block & x) > overlap) return true;
        if (block != x && popcount(block & x) >= weight - slack - positives * overlap) near.push_back(block);
    }
    steps += blocks.size();
    // Most failures have a positive in common, and those are much quicker to find.
    for (int pass = 0; pass < positives; pass++)
        for (Mask b : near)
            for (Mask c : near) {
                if (positives == 1 ? c != near[0] : pass && c > b) break;
                if (positives == 1) c = 0;
                steps++;
                if (popcount(x & ~(b | c)) > slack + overlap) continue;
                if (!pass && popcount(b & ~(x | c)) > slack + overlap) continue;
                if (is_hidden(x, b, c, blocks, pass)) return true;
            }
    return false;
}

struct Design {
    std::vector<const Masks*> orbits;
    Masks blocks{0};  // the empty block stands for nobody

    void push(const Masks& orbit) { orbits.push_back(&orbit), blocks.insert(blocks.end(), orbit.begin(), orbit.end()); }

    // By symmetry it is enough to try one block of each orbit as the positive that is missed.
    bool try_push(const Masks& orbit) {
        if (std::find(orbits.begin(), orbits.end(), &orbit) != orbits.end()) return false;
        push(orbit), steps += 10 + orbit.size() / 8;
        for (size_t i = orbits.size(); i--;) {
            Mask x = orbits[i]->front();
            if (inhibitors ? is_hidden(x, blocks) : is_mimicked(x, x, blocks, blocks.size(), positives - 1)) {
                orbits.pop_back(), blocks.resize(blocks.size() - orbit.size());
                return false;
            }
        }
        return true;
    }
};

std::vector<Block> random_starters(const Group& group, int count, Random& random) {
    std::vector<Block> starters;
    for (int round = 0; round < 40; round++) {
        auto stabilizer = round % 2 ? group.random_subgroup(100, random) : Permutations{group.elements[0]};
        if (stabilizer.empty()) continue;
        auto parts = point_orbits(stabilizer);
        for (int tries = 0; tries < count / 40; tries++) {
            Block block;
            random.shuffle(parts);
            for (const auto& part : parts)
                if (int(block.size() + part.size()) <= weight) block.insert(block.end(), part.begin(), part.end());
            if (int(block.size()) == weight) starters.push_back(block);
        }
    }
    return starters;
}

// The orbits that keep the guarantee by themselves.
std::vector<Masks> sound_orbits(const Group& group, long effort, Random& random) {
    std::vector<Block> starters;
    if (overlap) {
        for (auto& orbit : OrbitFinder(group, weight, overlap).find(effort / 2, effort / 500, random))
            starters.push_back(orbit.starter);
    } else {
        starters = random_starters(group, effort / (weight * group.elements.size() + 400), random);
    }
    std::vector<Masks> orbits;
    std::unordered_set<Mask> seen;
    for (const auto& starter : starters) {
        Masks orbit;
        for (const auto& element : group.elements) {
            orbit.push_back(0);
            for (int point : starter) orbit.back() |= Mask(1) << element[point];
        }
        if (!seen.insert(*std::min_element(orbit.begin(), orbit.end())).second) continue;
        if (std::count(orbit.begin(), orbit.end(), orbit[0]) > 1) {
            std::sort(orbit.begin(), orbit.end());
            orbit.erase(std::unique(orbit.begin(), orbit.end()), orbit.end());
        }
        if (Design().try_push(orbit)) orbits.push_back(orbit);
    }
    return orbits;
}

// Again and again: takes an orbit or two out, or forces one in, and fills up greedily.
Design join(const std::vector<Masks>& orbits, long effort, Random& random) {
    std::vector<const Masks*> queue;
    for (const auto& orbit : orbits) queue.push_back(&orbit);
    Design best, current;
    long end = steps + effort;
    for (size_t round = 0; steps < end && round < 4 * orbits.size(); round++) {
        Design next;
        auto kept = current.orbits;
        random.shuffle(kept), random.shuffle(queue);
        std::stable_sort(queue.begin(), queue.end(), [](auto a, auto b) { return a->size() > b->size(); });
        kept.resize(kept.size() - std::min<size_t>(kept.size(), 1 + random.below(2)));
        if (random.below(4)) {
            for (auto orbit : kept) next.push(*orbit);
        } else {
            next.push(*random.pick(queue));
            for (auto orbit : kept) next.try_push(*orbit);
        }
        for (auto orbit : queue)
            if (std::find(current.orbits.begin(), current.orbits.end(), orbit) == current.orbits.end()) next.try_push(*orbit);
        for (auto orbit : current.orbits) next.try_push(*orbit);
        if (next.blocks.size() >= current.blocks.size() || !random.below(30)) current = next;
        if (next.blocks.size() > best.blocks.size()) best = next;
    }
    return best;
}

int main(int, char** words) {
    auto number = [&](int index) { return atoi(words[index]); };
    positives = number(1), inhibitors = number(2), slack = 2 * number(3), weight = number(4), overlap = number(5);
    long effort = 1000L * number(10);
    Records records;
    for (int trial = 0; trial < number(11); trial++) {
        Random random(uint64_t(number(12)) << 32 | trial);
        Group group = random_group({number(6), number(7)}, {number(8), number(9)}, random);
        // Only a group that comes near the record earns a longer search.
        for (long share : {1, 8, 60}) {
            auto orbits = sound_orbits(group, share * effort, random);
            Design design = join(orbits, share * effort, random);
            std::vector<Block> starters;
            for (auto orbit : design.orbits) {
                starters.emplace_back();
                for (Mask rest = orbit->front(); rest; rest &= rest - 1) starters.back().push_back(std::countr_zero(rest));
            }
            int blocks = design.blocks.size() - 1, record = records.blocks[group.degree()];
            records.offer(group, starters, blocks);
            if (blocks <= record * (share == 1 ? 0.75 : 0.9) || orbits.size() < 4) break;
        }
    }
}
