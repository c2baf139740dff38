// Times RE2::Set and Hyperscan on a file of patterns and a file of subjects, each with one to a line. For each engine
// that takes the patterns, it prints a name, the seconds for all the subjects, and the count of matches.
#include <hs/hs.h>
#include <re2/set.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <functional>
#include <iostream>
#include <numeric>
#include <vector>

namespace {

constexpr int ROUNDS = 9;

std::vector<std::string> read_lines(const char *path) {
    std::vector<std::string> lines(1);
    for (std::ifstream stream(path); std::getline(stream, lines.back());) lines.emplace_back();
    lines.pop_back();
    return lines;
}

// `search` adds one subject's matches to the total.
void time_engine(const char *engine, const std::vector<std::string> &subjects,
                 const std::function<void(const std::string &, size_t &)> &search) {
    std::vector<std::clock_t> times;
    size_t total = 0;
    while (times.size() < ROUNDS) {
        total = 0;
        std::clock_t before = std::clock();
        for (const std::string &subject : subjects) search(subject, total);
        times.push_back(std::clock() - before);
    }
    double seconds = static_cast<double>(*std::min_element(times.begin(), times.end())) / CLOCKS_PER_SEC;
    std::cout << engine << ' ' << seconds << ' ' << total << '\n';
}

void time_re2(const std::vector<std::string> &patterns, const std::vector<std::string> &subjects) {
    RE2::Options roomy;
    roomy.set_max_mem(512 << 20); // so that its automaton is never thrown away
    RE2::Set set(roomy, RE2::UNANCHORED);
    auto is_taken = [&](const std::string &pattern) { return set.Add(pattern, nullptr) >= 0; };
    if (!std::all_of(patterns.begin(), patterns.end(), is_taken) || !set.Compile()) return;
    std::vector<int> numbers;
    time_engine("RE2::Set", subjects, [&](const std::string &subject, size_t &total) {
        if (set.Match(subject, &numbers)) total += numbers.size();
    });
}

int count_match(unsigned, unsigned long long, unsigned long long, unsigned, void *total) {
    *static_cast<size_t *>(total) += 1;
    return 0;
}

void time_hyperscan(const std::vector<std::string> &patterns, const std::vector<std::string> &subjects) {
    std::vector<const char *> texts(patterns.size());
    std::transform(patterns.begin(), patterns.end(), texts.begin(), std::mem_fn(&std::string::c_str));
    std::vector<unsigned> once(texts.size(), HS_FLAG_ALLOWEMPTY | HS_FLAG_SINGLEMATCH);
    std::vector<unsigned> numbers(texts.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    hs_database_t *compiled = nullptr;
    hs_compile_error_t *refusal = nullptr;
    hs_scratch_t *space = nullptr;
    hs_compile_multi(texts.data(), once.data(), numbers.data(), texts.size(), HS_MODE_BLOCK, nullptr, &compiled,
                     &refusal);
    if (!compiled || hs_alloc_scratch(compiled, &space) != HS_SUCCESS) return;
    time_engine("Hyperscan", subjects, [&](const std::string &subject, size_t &total) {
        hs_scan(compiled, subject.data(), subject.size(), 0, space, count_match, &total);
    });
}

} // namespace

int main(int count, char **arguments) {
    if (count != 3) return std::cerr << "usage: peers PATTERNS SUBJECTS\n", 2;
    std::vector<std::string> patterns = read_lines(arguments[1]);
    std::vector<std::string> subjects = read_lines(arguments[2]);
    time_re2(patterns, subjects);
    time_hyperscan(patterns, subjects);
}
