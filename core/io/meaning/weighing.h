#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

namespace depthlens {

/// Adds up evidence for the answers to one question. A point is about a doubling of the odds.
template <class Answer>
class Weighing {
public:
    struct Tally {
        Answer answer;
        double points = 0;
        double weightiest = 0;
        std::string reason;  ///< the weightiest clue in its favour, as a clause
    };

    /// Of equal answers, the one that was named first wins.
    void add(std::initializer_list<Answer> answers, double points, const std::string& reason = {}) {
        for (const Answer& answer : answers) {
            auto tally = std::ranges::find(tallies_, answer, &Tally::answer);
            if (tally == tallies_.end()) tally = tallies_.insert(tally, Tally{answer});
            tally->points += points;
            if (points > tally->weightiest && !reason.empty()) *tally = {answer, tally->points, points, reason};
        }
    }

    /// The likeliest first.
    std::vector<Tally> ranked() const {
        std::vector<Tally> all = tallies_;
        std::ranges::stable_sort(all, std::greater(), &Tally::points);
        return all;
    }

    /// How far the likeliest answer is ahead.
    double lead() const {
        const std::vector<Tally> all = ranked();
        return all.size() > 1 ? all[0].points - all[1].points : decisive;
    }

    /// What a file states outweighs all else. An answer that is less than `close` behind is worth offering.
    static constexpr double decisive = 100, close = 1.5;

private:
    std::vector<Tally> tallies_;
};

}  // namespace depthlens
