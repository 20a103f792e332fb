// Random permutation groups: subgroups of affine, projective and symmetric groups, acting on cosets.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <random>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

using Permutation = std::u8string;  // hashable, unlike a vector
using Permutations = std::vector<Permutation>;
using Block = std::vector<int>;

// The standard fixes the output of mt19937_64, but not that of its distributions and shuffles.
struct Random {
    std::mt19937_64 engine;
    explicit Random(uint64_t seed) : engine(seed) {}
    int below(size_t limit) { return engine() % limit; }
    template <class List> auto pick(const List& list) { return list[below(list.size())]; }
    template <class List> void shuffle(List& list) {
        for (size_t size = list.size(); size > 1; size--) std::swap(list[size - 1], list[below(size)]);
    }
};

template <class Image> Permutation mapping(int degree, Image image) {
    Permutation result(degree, 0);
    for (int point = 0; point < degree; point++) result[point] = image(point);
    return result;
}

inline Permutation identity(int degree) {
    return mapping(degree, [](int point) { return point; });
}

inline Permutation after(const Permutation& second, const Permutation& first) {
    return mapping(first.size(), [&](int point) { return second[first[point]]; });
}

// All elements of the group, or none if there are more than `most`.
inline Permutations closure(const Permutations& generators, size_t most) {
    Permutations elements{identity(generators[0].size())};
    std::unordered_set<Permutation> seen{elements[0]};
    for (size_t next = 0; next < elements.size(); next++)
        for (const auto& generator : generators) {
            auto product = after(generator, elements[next]);
            if (seen.insert(product).second) elements.push_back(product);
            if (elements.size() > most) return {};
        }
    return elements;
}

// Random elements tend to generate everything. Their powers generate more varied subgroups.
inline Permutation some_power(const Permutation& element, Random& random) {
    auto powers = closure({element}, 1000);
    std::vector<int> divisors;
    for (size_t divisor = 1; divisor < powers.size(); divisor++)
        if (powers.size() % divisor == 0) divisors.push_back(divisor);
    return divisors.empty() ? element : powers[random.pick(divisors)];
}

struct Field {
    int prime, order = 1;
    std::vector<int> powers, logs;

    Field(int prime, int degree) : prime(prime) {
        while (degree--) order *= prime;
        // Tries each value of x^degree until the powers of x run through the whole field.
        for (int top = 1; int(powers.size()) != order - 1; top++) {
            powers.clear();
            int element = 1;
            do {
                powers.push_back(element);
                int carry = element * prime / order;
                element = element * prime % order;
                while (carry--) element = add(element, top);
            } while (element != 1 && int(powers.size()) < order);
        }
        logs.resize(order);
        for (int log = 0; log < order - 1; log++) logs[powers[log]] = log;
    }
    int add(int a, int b) const {
        int sum = 0;
        for (int place = 1; place < order; place *= prime) sum += (a / place + b / place) % prime * place;
        return sum;
    }
    int times(int a, int b) const { return a && b ? powers[(logs[a] + logs[b]) % (order - 1)] : 0; }
    int power(int a, int exponent) const { return a ? powers[logs[a] * exponent % (order - 1)] : 0; }
};

inline Field random_field(int most, bool extension, Random& random) {
    for (;;) {
        int order = 2 + random.below(most - 1), prime = 2, degree = 0;
        while (order % prime) prime++;
        for (; order % prime == 0; order /= prime) degree++;
        if (order == 1 && (degree > 1 || !extension)) return Field(prime, degree);
    }
}

inline bool is_bijective(Permutation images) {
    std::sort(images.begin(), images.end());
    return images == identity(images.size());
}

inline Permutation random_linear_map(const Field& field, Random& random) {
    for (;;) {
        Permutation map(field.order, 0);
        for (int place = 1; place < field.order; place *= field.prime) {
            int image = random.below(field.order);
            for (int x = place; x < place * field.prime; x++) map[x] = field.add(map[x - place], image);
        }
        if (is_bijective(map)) return map;
    }
}

inline Permutations affine_generators(int most, Random& random) {
    bool any_matrix = random.below(2);
    Field field = random_field(most, any_matrix || random.below(2), random);
    int order = field.order;
    Permutations generators;
    for (int place = 1; place < order; place *= field.prime)
        generators.push_back(mapping(order, [&](int x) { return field.add(x, place); }));
    for (int count = 1 + random.below(2), index = 0; index < count; index++) {
        int factor = random.pick(field.powers), twist = index ? field.prime : 1;
        auto map = mapping(order, [&](int x) { return field.times(factor, field.power(x, twist)); });
        generators.push_back(some_power(any_matrix ? random_linear_map(field, random) : map, random));
    }
    return generators;
}

inline Permutations modular_generators(int most, Random& random) {
    int modulus = 2 + random.below(most - 1);
    Permutations generators{mapping(modulus, [&](int x) { return (x + 1) % modulus; })};
    for (int count = random.below(3); count--;) {
        int factor = random.below(modulus);
        if (std::gcd(factor, modulus) == 1)
            generators.push_back(some_power(mapping(modulus, [&](int x) { return x * factor % modulus; }), random));
    }
    return generators;
}

inline Permutations projective_generators(int most, Random& random) {
    Field field = random_field(std::min(most, 27), false, random);
    int infinity = field.order, factor = field.power(field.powers[1 % (infinity - 1)], 1 + random.below(2));
    auto fixing_infinity = [&](auto image) {
        return mapping(infinity + 1, [&](int x) { return x == infinity ? x : image(x); });
    };
    auto inverted = [&](int x) { return field.times(field.prime - 1, field.power(x, infinity - 2)); };
    Permutations generators{
        fixing_infinity([&](int x) { return field.add(x, 1); }),
        fixing_infinity([&](int x) { return field.times(x, factor); }),
        mapping(infinity + 1, [&](int x) { return x == infinity ? 0 : x ? inverted(x) : infinity; })};
    if (random.below(2)) generators.push_back(fixing_infinity([&](int x) { return field.power(x, field.prime); }));
    return generators;
}

inline Permutations symmetric_generators(Random& random) {
    Permutations generators(2, identity(3 + random.below(7)));
    for (auto& generator : generators) random.shuffle(generator), generator = some_power(generator, random);
    return generators;
}

// Acts as `first` on the lower points and as `second` on the upper ones.
inline Permutation beside(Permutation first, const Permutation& second) {
    size_t offset = first.size();
    for (auto image : second) first.push_back(offset + image);
    return first;
}

inline Permutations simple_generators(int most, Random& random) {
    int kind = random.below(10);
    if (kind < 5) return affine_generators(most, random);
    if (kind < 8) return modular_generators(most, random);
    return kind < 9 ? projective_generators(most, random) : symmetric_generators(random);
}

// One of the above or a product of two, and at times a random subgroup of that.
inline Permutations abstract_generators(int most, Random& random) {
    auto generators = simple_generators(most, random);
    if (random.below(5) < 2) {
        auto others = simple_generators(std::min(most, 16), random);
        auto lower = identity(generators[0].size()), upper = identity(others[0].size());
        for (auto& generator : generators) generator = beside(generator, upper);
        for (auto& other : others) generators.push_back(beside(lower, other));
    }
    if (random.below(2)) return generators;
    Permutations words(2 + random.below(2), identity(generators[0].size()));
    for (auto& word : words) {
        for (int letters = 20 + random.below(2); letters--;) word = after(word, random.pick(generators));
        if (random.below(2)) word = some_power(word, random);
    }
    return words;
}

struct Group {
    Permutations generators, elements;

    int degree() const { return generators[0].size(); }

    // Empty if it turns out larger than `most`.
    Permutations random_subgroup(size_t most, Random& random) const {
        Permutations chosen{elements[0]};
        int fixed = random.below(2) ? random.below(degree()) : -1;
        for (int count = random.below(4); count--;) {
            auto element = random.pick(elements);
            while (fixed >= 0 && element[fixed] != fixed) element = random.pick(elements);
            chosen.push_back(some_power(element, random));
        }
        return closure(chosen, most);
    }

    // What the generators do to the left cosets of a subgroup.
    Permutations on_cosets(const Permutations& subgroup) const {
        std::unordered_map<Permutation, int> coset_of;
        Permutations leaders, action;
        for (const auto& element : elements) {
            if (coset_of.count(element)) continue;
            for (const auto& member : subgroup) coset_of[after(element, member)] = leaders.size();
            leaders.push_back(element);
        }
        for (const auto& generator : generators)
            action.push_back(mapping(leaders.size(), [&](int c) { return coset_of[after(generator, leaders[c])]; }));
        return action;
    }
};

struct Range {
    int least, most;
    bool holds(size_t value) const { return int(value) >= least && int(value) <= most; }
};

inline std::vector<Block> point_orbits(const Permutations& elements) {
    std::vector<Block> orbits;
    std::vector<bool> seen(elements[0].size());
    for (size_t point = 0; point < seen.size(); point++) {
        if (seen[point]) continue;
        orbits.emplace_back();
        for (const auto& element : elements)
            if (!seen[element[point]]) seen[element[point]] = true, orbits.back().push_back(element[point]);
    }
    return orbits;
}

// The degree must stay below 240, so that a point fits a byte.
inline Group random_group(Range degree, Range order, Random& random) {
    for (;;) {
        Group abstract{abstract_generators(std::max(degree.most, 16), random), {}};
        abstract.elements = closure(abstract.generators, order.most);
        size_t size = abstract.elements.size();
        if (!order.holds(size)) continue;
        std::vector<Permutations> subgroups{abstract.elements};
        for (int tries = 0; tries < 12; tries++) {
            Permutations subgroup;
            if (tries < 3) {
                int point = random.below(abstract.degree());
                for (const auto& element : abstract.elements)
                    if (element[point] == point) subgroup.push_back(element);
            } else {
                subgroup = abstract.random_subgroup(size / 2, random);
            }
            if (subgroup.size() * degree.most >= size) subgroups.push_back(subgroup);
        }
        for (int tries = 0; tries < 30; tries++) {
            std::vector<int> parts(1 + random.below(1 + tries / 4));
            size_t points = 0;
            for (int& part : parts) part = random.below(subgroups.size()), points += size / subgroups[part].size();
            if (!degree.holds(points)) continue;
            Group group{Permutations(abstract.generators.size()), {}};
            for (int part : parts) {
                auto action = abstract.on_cosets(subgroups[part]);
                for (size_t i = 0; i < action.size(); i++) group.generators[i] = beside(group.generators[i], action[i]);
            }
            group.elements = closure(group.generators, size);
            if (order.holds(group.elements.size())) return group;
            break;
        }
    }
}

template <class Rows> void print_rows(const Rows& rows) {
    for (size_t row = 0; row < rows.size(); row++)
        for (size_t i = 0; i < rows[row].size(); i++) printf("%s%d", i ? "," : row ? "],[" : "[[", int(rows[row][i]));
    printf("]]");
}

// Prints a line of JSON for each design that beats all earlier ones on as few points.
struct Records {
    std::vector<int> blocks = std::vector<int>(256);

    void offer(const Group& group, const std::vector<Block>& starters, int count) {
        if (count <= blocks[group.degree()]) return;
        for (int points = group.degree(); points < 256; points++) blocks[points] = std::max(blocks[points], count);
        printf("{\"points\":%d,\"blocks\":%d,\"order\":%zu,\"generators\":", group.degree(), count, group.elements.size());
        print_rows(group.generators);
        printf(",\"starters\":");
        print_rows(starters);
        printf("}\n");
        fflush(stdout);
    }
};
